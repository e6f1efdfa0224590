using HrvEdge.Core;

namespace HrvEdge.Formats.Beats;

/// <summary>Lays a file's own labels over those from timing: a beat is normal only if both say so.</summary>
internal sealed class FileLabels(IReadOnlyList<FileBeat> beats, IBeatSink sink) : IBeatSink
{
    private int _at;

    public void OnBeat(Beat beat)
    {
        while (_at < beats.Count - 1 && beats[_at].TimeUs < beat.TimeUs)
        {
            _at++;
        }

        BeatLabel label = beats[_at].Label;
        bool bothNormal = label == BeatLabel.Normal && (_at == 0 || beats[_at - 1].Label == BeatLabel.Normal);
        bool agrees = label == BeatLabel.Normal || label == beat.Label;
        sink.OnBeat(new Beat(
            beat.TimeUs,
            beat.IntervalUs,
            agrees ? beat.Label : label,
            agrees ? beat.Reason : BeatReason.None,
            beat.IsNormalToNormal && bothNormal));
    }

    public void OnState(long timeUs, SignalState state) => sink.OnState(timeUs, state);

    public void OnSettled(long timeUs) => sink.OnSettled(timeUs);
}
