namespace HrvEdge.Devices.Links;

/// <summary>Frames of one length, with samples, a sequence number and a checksum but no sync byte.</summary>
internal interface IFrameFormat
{
    int Length { get; }

    int ChannelCount { get; }

    /// <summary>The sequence number counts from 0 up to below this, and starts again.</summary>
    int SequencePeriod { get; }

    /// <summary>How many valid frames in sequence prove that the frames' alignment is right.</summary>
    int FramesToLock { get; }

    /// <summary>The frame's sequence number, or null if its checksum is wrong.</summary>
    int? Check(ReadOnlySpan<byte> frame);

    void Unpack(ReadOnlySpan<byte> frame, Span<int> samples);
}
