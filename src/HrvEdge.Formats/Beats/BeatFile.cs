using HrvEdge.Core;

namespace HrvEdge.Formats.Beats;

/// <summary>A beat as a file gives it.</summary>
/// <param name="TimeUs">From the start of the recording; each beat is later than the last.</param>
/// <param name="FollowsGap">Whether beats may be missing before it, so that it ends no interval.</param>
/// <param name="Label">Normal, unless the file itself says otherwise.</param>
internal readonly record struct FileBeat(long TimeUs, bool FollowsGap, BeatLabel Label);

/// <summary>A file of intervals or beat times, with no waveform.</summary>
internal sealed class BeatFile(FileBytes bytes, string format) : InputFile(bytes, format)
{
    private readonly List<FileBeat> _beats = [];
    private bool _broken = true;

    public IReadOnlyList<FileBeat> Beats => _beats;

    /// <summary>The time of the last beat, or 0.</summary>
    public double LastSeconds { get; private set; }

    /// <summary>
    /// Adds a beat. One that is no later than the last is left out, and breaks the series if earlier.
    /// </summary>
    public void Add(double seconds, BeatLabel label = BeatLabel.Normal)
    {
        if (!(seconds is >= 0 and <= Limits.Seconds) || _beats.Count == Limits.Beats)
        {
            throw Bytes.Fault($"Its beats pass the limits of 0 to {Limits.Days} days and {Limits.Beats:N0} beats.");
        }

        long timeUs = (long)Math.Round(seconds * 1e6);
        long intervalUs = _beats.Count == 0 ? long.MaxValue : timeUs - _beats[^1].TimeUs;
        if (intervalUs <= 0)
        {
            Note("Beats that are no later than the one before are left out.");
            _broken |= intervalUs < 0;
            return;
        }

        _beats.Add(new FileBeat(timeUs, _broken || intervalUs > int.MaxValue, label));
        (LastSeconds, _broken) = (seconds, false);
    }

    /// <summary>The next beat is not adjacent to the last.</summary>
    public void Break() => _broken = true;
}
