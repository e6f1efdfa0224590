namespace HrvEdge.Core;

internal sealed class Profile
{
    public static readonly Profile Ecg = new();
    public static readonly Profile Ppg = new() { Spacing = 4, Reach = 3, Ahead = 20, SnrZero = 300, SameShape = 930, CleanSnr = 480, LearnSnr = 480, RefractoryMs = 220, CorrZero=800, CorrFrom=800, Rival=12, Guard=8, SmallFree=200, ShadowMs=520 };

    public int Spacing = 4, Reach = 5, Ahead = 36, RefractoryMs = 200;
    public int SnrZero = 430, SnrGain = 8, SnrCap = 337, SnrFloor = 200;
    public int SmallFree = 374, SmallGain = 28, Prune = 900;
    public int CorrZero = 700, CorrGain = 20, HeightFree = 60, HeightGain = 16, Known = 300;
    public int ShadowMs = 420, ShadowFree = 50, ShadowGain = 12, CloseMs = 330, CloseGain = 28;
    public int Guard = 20, Contrast = 440, Up = 24, Down = 10, LearnClutter = 200, Slow = 32, ClutterGain = 8, BigClutter = 14, RhythmClutter = 8, RateClutter = 24, MinorClutter = 0, Floor = 300, RhythmGain = 14, TrustZero = 100, Rate = 32, RateMin = 2, Narrow = 32, Wide = 110, WideTop = 800, Rival = 36, RivalGain = 12, BigFree = 125, BigGain = 8, BigSnr = 800, Hopeless = 600, Least = 300, Minor = 56, CorrFrom = 700, CorrFloor = 60, Width = 70, EarlyGain = 8, EarlyCap = 200, LateGain = 2, LateCap = 60;
    public int SureScore = 330, SureMs = 550, WaitMs = 1500;
    public int SameShape = 920, CleanSnr = 640, LearnSnr = 560, Usable = 880, UsableSnr = 400, NoiseAllow=16, MisfitK=4, MisfitMin=40, HeightTol=200;
}
