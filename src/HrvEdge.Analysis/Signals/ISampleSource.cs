namespace HrvEdge.Analysis.Signals;

/// <summary>A sensor, file or simulation. Creating one opens it, so an absent device or file fails at once.</summary>
internal interface ISampleSource : IDisposable
{
    IReadOnlyList<ChannelInfo> Channels { get; }

    /// <summary>Feeds the sink on the calling thread, and returns when the source ends or is cancelled.</summary>
    void Read(ISampleSink sink, CancellationToken cancellation);
}

/// <summary>
/// Takes a source's samples. Time is the sample count: a channel's blocks and gaps follow each other from index 0 with
/// no hole and no overlap. <c>channel</c> is an index into <see cref="ISampleSource.Channels"/>.
/// </summary>
internal interface ISampleSink
{
    void OnSamples(int channel, long firstIndex, ReadOnlySpan<int> samples);

    /// <summary>Samples that were not measured. A long outage comes piece by piece, so that time goes on.</summary>
    void OnGap(int channel, long firstIndex, long count, GapCause cause);

    /// <summary>
    /// From the sample with this index on, which is the channel's next, its true rate is this. Until the first call it
    /// is the nominal one. Pass it to <see cref="ChannelPipeline.SetRate"/>.
    /// </summary>
    void OnRate(int channel, long index, long microhertz);

    /// <summary>One plain sentence for the user, such as that the link was lost or is back.</summary>
    void OnNotice(string message);

    /// <summary>For a channel with no samples, whose time moves on by gaps of <see cref="GapCause.NotSent"/>.</summary>
    void OnFinding(int channel, Finding finding)
    {
    }
}

internal enum GapCause
{
    /// <summary>Frames were lost or damaged, the link was down, or the file has no value.</summary>
    Missing,

    /// <summary>The sensor says that it is off the body.</summary>
    LeadOff,

    /// <summary>Nothing is lost: the sensor has read these samples itself, and sends what it found in them.</summary>
    NotSent,
}
