using HrvEdge.Analysis.Signals;
using HrvEdge.Devices;

namespace HrvEdge.Emulators;

/// <summary>A recording, held in memory, as the voltages on a converter's inputs, counted from 0.</summary>
internal sealed class Playback : ISampleSink
{
    private readonly Track[] _tracks;

    private Playback(IReadOnlyList<ChannelInfo> channels)
    {
        Channels = channels;
        _tracks = [.. channels.Select(_ => new Track())];
    }

    public IReadOnlyList<ChannelInfo> Channels { get; }

    public double Seconds => _tracks[0].Samples.Count / Channels[0].Hertz;

    /// <summary>A file's cardiac channels, or those chosen as with <c>--channels</c>.</summary>
    public static Playback Load(string path, string? channels = null) =>
        Load($"replay:{path}", new SourceOptions { Channels = channels });

    /// <summary>All that a source gives, so it must end or have a duration.</summary>
    public static Playback Load(string spec, SourceOptions options)
    {
        using Source source = Sources.Open(spec, options with { Speed = double.PositiveInfinity });
        var playback = new Playback(source.Channels);
        source.Read(playback, CancellationToken.None);
        return playback;
    }

    /// <summary>
    /// What a converter reads at a time, or null where the recording has no value. Counts are centred in its range, and
    /// scaled only if they would not fit. An input with no channel rests in the middle.
    /// </summary>
    public int? Code(int input, double seconds, int bits)
    {
        int middle = 1 << (bits - 1);
        if (input >= _tracks.Length)
        {
            return middle;
        }

        Track track = _tracks[input];
        if (track.At(seconds * Channels[input].Hertz) is not double value)
        {
            return null;
        }

        double scale = Math.Min(1, ((2.0 * middle) - 2) / ((double)track.Highest - track.Lowest));
        double centred = (value - (((long)track.Lowest + track.Highest) >> 1)) * scale;
        return Math.Clamp(middle + (int)Math.Round(centred), 0, (2 * middle) - 1);
    }

    void ISampleSink.OnSamples(int channel, long firstIndex, ReadOnlySpan<int> samples)
    {
        Track track = _tracks[channel];
        track.Samples.AddRange(samples);
        foreach (int sample in samples)
        {
            track.Lowest = Math.Min(track.Lowest, sample);
            track.Highest = Math.Max(track.Highest, sample);
        }
    }

    void ISampleSink.OnGap(int channel, long firstIndex, long count, GapCause cause) =>
        _tracks[channel].Samples.AddRange(Enumerable.Repeat(Track.Missing, checked((int)count)));

    void ISampleSink.OnRate(int channel, long index, long microhertz)
    {
    }

    void ISampleSink.OnNotice(string message)
    {
    }

    private sealed class Track
    {
        public const int Missing = int.MinValue;

        public List<int> Samples { get; } = [];

        public int Lowest { get; set; } = int.MaxValue;

        public int Highest { get; set; } = int.MinValue;

        // A Catmull-Rom spline, which passes through the samples and keeps an R peak round.
        public double? At(double position)
        {
            long index = (long)Math.Floor(position + 1e-6);
            if (Sample(index) is not double here)
            {
                return null;
            }

            double t = position - index;
            double before = Sample(index - 1) ?? here, next = Sample(index + 1) ?? here;
            double after = Sample(index + 2) ?? next;
            double cubic = (3 * (here - next)) + after - before;
            double square = (2 * before) - (5 * here) + (4 * next) - after;
            return here + (t * (next - before + (t * (square + (t * cubic)))) / 2);
        }

        private double? Sample(long index) =>
            index >= 0 && index < Samples.Count && Samples[(int)index] != Missing ? Samples[(int)index] : null;
    }
}
