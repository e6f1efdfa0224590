namespace HrvEdge.Core.Labelling;

/// <summary>Names the state that the last few beats show, steadily enough for a display or an alert.</summary>
internal sealed class BeatStates
{
    private const int LastFour = 0b1111;

    // One bit a beat, the newest lowest.
    private int _doubtful;
    private bool _noisy;

    public SignalState After(Beat beat, bool irregular)
    {
        _doubtful = ((_doubtful << 1) | (beat.Label == BeatLabel.Doubtful ? 1 : 0)) & LastFour;
        bool twoOfFour = (_doubtful & (_doubtful - 1)) != 0;
        _noisy = _noisy ? (_doubtful & 0b11) != 0 : twoOfFour && beat.Label == BeatLabel.Doubtful;
        return _noisy ? SignalState.Noisy : irregular ? SignalState.IrregularRhythm : SignalState.Good;
    }

    /// <summary>Where there have been no beats, one doubtful beat is enough to stay noisy.</summary>
    public void Lose()
    {
        _doubtful = 0;
        _noisy = true;
    }
}
