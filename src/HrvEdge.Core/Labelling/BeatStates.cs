namespace HrvEdge.Core.Labelling;

/// <summary>Names the state that the last few beats show, steadily enough for a display or an alert.</summary>
internal sealed class BeatStates
{
    private const int LastTwo = 0b11;
    private const int LastFour = 0b1111;
    private const int LastTwelve = 0xFFF;

    // One bit a beat, the newest lowest.
    private int _doubtful;
    private int _sinus = LastTwelve;
    private bool _noisy;
    private bool _ectopic;

    public SignalState After(Beat beat, bool irregular)
    {
        bool doubtful = beat.Label == BeatLabel.Doubtful;
        _doubtful = ((_doubtful << 1) | (doubtful ? 1 : 0)) & LastTwelve;
        _noisy = _noisy
            ? (_doubtful & (beat.IsNormalToNormal ? LastTwo : LastTwelve)) != 0
            : doubtful && Count(_doubtful & LastFour) >= 2;

        // Few normal intervals among clear beats, as in bigeminy, is an irregular rhythm too.
        _sinus = _noisy
            ? LastTwelve
            : ((_sinus << 1) | (beat.IsNormalToNormal || beat.IntervalUs == 0 ? 1 : 0)) & LastTwelve;
        _ectopic = _ectopic ? (_sinus & 0b111) != 0b111 : beat.Label == BeatLabel.Ectopic && Count(_sinus) <= 3;
        return _noisy ? SignalState.Noisy : irregular || _ectopic ? SignalState.IrregularRhythm : SignalState.Good;
    }

    /// <summary>Where there have been no beats, one doubtful beat is enough to stay noisy.</summary>
    public void Lose()
    {
        _doubtful = 0;
        _noisy = true;
    }

    private static int Count(int bits)
    {
        int count = 0;
        for (; bits != 0; bits &= bits - 1)
        {
            count++;
        }

        return count;
    }
}
