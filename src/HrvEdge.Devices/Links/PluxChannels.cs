using HrvEdge.Analysis.Signals;
using HrvEdge.Core;
using HrvEdge.Formats.Plux;

namespace HrvEdge.Devices.Links;

/// <summary>What PLUX's devices share: numbered inputs that are enabled by a mask and sent in rising order.</summary>
internal static class PluxChannels
{
    /// <summary>The inputs of <c>--channels</c>, each with its place in a frame, and their mask.</summary>
    public static ((ChannelInfo Info, int Place)[] Channels, int Mask) Choose(
        string device, string[] names, string? channels, double hertz, Func<int, int> bitsAtPlace)
    {
        ChannelChoice[] choices = ChannelChoice.Parse(channels ?? "1=ecg");
        int[] inputs = ChannelChoice.Locate(choices, names, device);
        return ([.. choices.Zip(inputs, (choice, input) =>
        {
            int place = inputs.Count(other => other < input);
            return (Describe(device, names[input], choice.Kind, hertz, bitsAtPlace(place)), place);
        })], inputs.Sum(input => 1 << input));
    }

    public static ChannelInfo Describe(string device, string name, SignalKind kind, double hertz, int bits)
    {
        (double? volts, int zero) = PluxSensors.Scale(device, kind, bits, isWhole: true);
        return new ChannelInfo(name, kind, hertz)
        {
            Baseline = zero,
            VoltsPerCount = volts,
        };
    }
}
