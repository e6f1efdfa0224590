namespace HrvEdge.Core;

internal sealed class Profile
{
    public static readonly Profile Ecg = new();
    public static readonly Profile Ppg = new() { Spacing = 4, Reach = 3, Ahead = 20, SnrZero = 300, SameShape = 930, CleanSnr = 480, LearnSnr = 480, RefractoryMs = 220, CorrZero=800, SmallFree=200, ShadowMs=520 };

    public int Spacing = 7, Reach = 5, Ahead = 36, RefractoryMs = 200;
    public int SnrZero = 480, SnrGain = 16, SnrCap = 300, SnrFloor = 200;
    public int SmallFree = 250, SmallGain = 28, Prune = 900;
    public int CorrZero = 700, CorrGain = 20, HeightFree = 80, HeightGain = 16, Known = 600;
    public int ShadowMs = 450, ShadowFree = 100, ShadowGain = 16, CloseMs = 330, CloseGain = 32;
    public int Bonus = 150, Width = 70, EarlyGain = 8, EarlyCap = 200, LateGain = 2, LateCap = 60;
    public int SureScore = 330, SureMs = 550, WaitMs = 1500;
    public int SameShape = 920, CleanSnr = 640, LearnSnr = 560, Usable = 880, UsableSnr = 400, NoiseAllow=16, MisfitK=4, MisfitMin=40, HeightTol=200;
}
