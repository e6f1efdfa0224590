using HrvEdge.Core;

namespace HrvEdge.Formats.Plux;

/// <summary>What PLUX's data sheets say of its sensors.</summary>
internal static class PluxSensors
{
    /// <summary>The sensor's type without the mark of its make, as in EMGBITREV.</summary>
    public static string TypeOf(string sensor) => Printable.Of(sensor).Replace("BITREV", "").Replace("BIT", "");

    /// <summary>
    /// The ECG's transfer function: volts per count, and the count of 0 V. Other sensors stay in counts.
    /// </summary>
    public static (double? Volts, int Zero) Scale(string device, SignalKind? kind, int bits, bool isWhole)
    {
        (double supply, double gain) = device.StartsWith("bitalino", StringComparison.OrdinalIgnoreCase)
            ? (3.3, 1100)
            : (3.0, 1019);

        // Values with decimals have been converted to millivolts, which the header does not always say.
        return kind != SignalKind.Ecg ? (null, 0)
            : !isWhole ? (1e-3, 0)
            : bits is >= 6 and <= 24 ? (supply / gain / (1 << bits), 1 << (bits - 1))
            : (null, 0);
    }
}
