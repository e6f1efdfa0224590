using HrvEdge.Analysis.Signals;

namespace HrvEdge.Devices.Links;

/// <summary>What a host says to a device that streams frames.</summary>
internal interface IFramedDevice
{
    string Name { get; }

    IFrameFormat Format { get; }

    /// <summary>Each channel, and its place in a frame.</summary>
    IReadOnlyList<(ChannelInfo Info, int Place)> Channels { get; }

    /// <summary>Brings the device to rest. Throws <see cref="IOException"/> if it is not there.</summary>
    void Greet(IByteLink link, CancellationToken cancellation);

    void Start(IByteLink link);

    void Stop(IByteLink link);
}
