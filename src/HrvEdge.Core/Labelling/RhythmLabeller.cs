using static HrvEdge.Core.IntegerMath;

namespace HrvEdge.Core.Labelling;

internal sealed class RhythmLabeller(IBeatSink sink)
{
    private Sighting _last;
    private bool _any, _lastNormal;
    private int _reference, _misses;

    public void Push(Sighting s)
    {
        int interval = _any ? (int)Min(s.TimeUs - _last.TimeUs, int.MaxValue) : 0;
        BeatLabel label = s.Look == Look.Different ? BeatLabel.Ectopic : s.Look == Look.Unclear ? BeatLabel.Doubtful : BeatLabel.Normal;
        BeatReason reason = s.Look == Look.Different ? BeatReason.Shape : s.Look == Look.Unclear ? BeatReason.Noise : BeatReason.None;
        bool nn = _any && _lastNormal && label == BeatLabel.Normal && s.Family == _last.Family;
        if (label == BeatLabel.Normal && _reference > 0 && _any && _misses < 6)
        {
            if (interval < _reference * 755L / 1000) { label = BeatLabel.Ectopic; reason = BeatReason.Premature; nn = false; }
            else if (nn && interval > _reference * 1325L / 1000) { reason = BeatReason.Pause; nn = false; }
        }

        if (nn) { _reference = interval; _misses = 0; } else { _misses++; }
        _last = s; _any = true; _lastNormal = label == BeatLabel.Normal;
        sink.OnBeat(new Beat(s.TimeUs, interval, label, reason, nn));
    }

    public void Break() { _any = false; _reference = 0; }
}
