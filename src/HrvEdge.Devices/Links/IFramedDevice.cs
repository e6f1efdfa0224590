using HrvEdge.Analysis.Signals;

namespace HrvEdge.Devices.Links;

/// <summary>What a host says to a device that streams frames, and how it reads them.</summary>
internal interface IFramedDevice
{
    string Name { get; }

    /// <summary>Each channel, and its place in a frame. Some devices know this only once greeted.</summary>
    IReadOnlyList<(ChannelInfo Info, int Place)> Channels { get; }

    /// <summary>
    /// A loss of this many frames does not show in them: 1 with no numbering, and unbounded if any does.
    /// </summary>
    int SequencePeriod { get; }

    /// <summary>Makes sure of the device. Throws <see cref="LinkException"/> if it is not there.</summary>
    void Greet(Connection connection);

    /// <summary>Starts the stream, and gives the reader that adds its frames to the timeline.</summary>
    IFrameReader Start(Connection connection, FrameTimeline timeline, ISampleSink sink);

    void Stop(Connection connection);
}

internal interface IFrameReader
{
    /// <summary>Takes the whole frames off the front of the bytes, and returns how many were valid.</summary>
    /// <exception cref="LinkException">The stream cannot go on, as when the device has restarted.</exception>
    int Read(ref ReadOnlySpan<byte> bytes);
}
