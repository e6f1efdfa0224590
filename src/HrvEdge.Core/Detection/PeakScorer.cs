using HrvEdge.Core.Conditioning;
using HrvEdge.Core.Shapes;
using static HrvEdge.Core.IntegerMath;

namespace HrvEdge.Core.Detection;

/// <summary>
/// Scores a peak as a beat by its height and shape alone; above 0 it is more likely a beat than not. Heights are in
/// 256ths of an octave, and each weight is in 16ths of a point for one of those.
/// </summary>
internal sealed class PeakScorer(Trace trace, TemplateBank bank, Clutter clutter)
{
    /// <summary>A score that no rhythm can make up for.</summary>
    public const int Hopeless = -300;

    private const int RatioWeight = 11;
    private const int LeastRatioScore = -200;
    private const int MostRatioScore = 337;

    // Ectopic beats can be much lower than the usual beat, so only what is lower still counts against a peak.
    private const int LowFree = 420;
    private const int LowWeight = 28;
    private const int TooLow = 800;

    // Amid clutter, a peak much higher than the usual beat is an artefact, unless it towers over all around it.
    private const int MostHigh = 400;
    private const int AloneMargin = 500;
    private const int HighFree = 125;
    private const int HighWeight = 16;
    private const int ClutterWeight = 2;
    private const int RivalWeight = 6;

    private const int LikenessWeight = 10;
    private const int MisfitFloor = 60;
    private const int HeightFree = 60;
    private const int HeightWeight = 16;
    private const int OtherTemplateCost = 56;
    private const int KnownWeight = 300;
    private const int CloseEnough = 970;

    // With no beat for this long, the usual height counts less and less: the gain may have dropped.
    private const int DoubtAfterMs = 1800;
    private const int DoubtForMs = 1700;

    private readonly Traits _traits = trace.Traits;
    private int _recentHeight;
    private long _lastUsualMs;

    public void Seed(int height) => _recentHeight = height;

    public void Restart() => _lastUsualMs = 0;

    /// <summary>
    /// Notes a likely beat. One that ends a silence sets the height to expect, even before it is chosen.
    /// </summary>
    public void Expect(int height, long silenceMs) => _recentHeight = silenceMs > DoubtAfterMs ? height : _recentHeight;

    public void Accept(int height, long timeMs)
    {
        _recentHeight += (height - _recentHeight) / 4;
        if (height > bank.Dominant.Height - LowFree)
        {
            _lastUsualMs = timeMs;
        }
    }

    /// <summary>A level of the envelope at which peaks are sure to be hopeless, up to a time.</summary>
    public int Floor(long timeMs, long silenceMs) =>
        silenceMs > DoubtAfterMs ? 0 : (int)UnderLog2(UsualHeight(timeMs) - TooLow);

    /// <summary>Scores the peak at an index, and fills in the rest of it unless it is hopeless.</summary>
    public int Score(ref Peak peak, long timeMs, long silenceMs)
    {
        peak.Height = Log2(trace.Envelope[peak.Index]);
        int lowBy = UsualHeight(timeMs) - peak.Height;
        if (silenceMs > DoubtAfterMs)
        {
            lowBy = (int)(lowBy * Max(0, DoubtAfterMs + DoubtForMs - silenceMs) / DoubtForMs);
        }

        if (lowBy > TooLow)
        {
            return Hopeless;
        }

        int rival = trace.Envelope.Highest(peak.Index - _traits.BeatReach, peak.Index + _traits.BeatReach, stride: 3);
        int cost = (Max(0, lowBy - LowFree) * LowWeight)
            + (Max(0, Log2(rival) - peak.Height) * RivalWeight)
            + (clutter.Level * ClutterWeight);
        if (-cost / 16 < 2 * Hopeless)
        {
            return Hopeless;
        }

        peak.Ratio = peak.Height - Log2(trace.Background(peak.Index));
        int high =
            Clamp(-lowBy - HighFree, 0, MostHigh) * Clamp(_traits.ClearRatio + AloneMargin - peak.Ratio, 0, 128) / 128;
        cost += high * clutter.Level / 256 * HighWeight;
        int score =
            Clamp((peak.Ratio - _traits.PlainRatio) * RatioWeight / 16, LeastRatioScore, MostRatioScore) - (cost / 16);
        return score + BestLikeness(ref peak, Hopeless - score);
    }

    /// <summary>
    /// The lowest of the sinus templates; or the last beats', while those templates are not being seen.
    /// </summary>
    private int UsualHeight(long timeMs)
    {
        if (bank.Dominant.Weight < KnownWeight)
        {
            return _recentHeight;
        }

        int height = bank.Dominant.Height;
        for (int rank = 1; rank < TemplateBank.Slots; rank++)
        {
            Template template = bank[rank];
            height = template.Weight >= KnownWeight && bank.IsSinus(template) ? Min(height, template.Height) : height;
        }

        return timeMs - _lastUsualMs > DoubtAfterMs + (DoubtForMs / 2) ? Min(height, _recentHeight) : height;
    }

    /// <summary>
    /// The points for resembling a known beat. Templates that could not give more than needed are not tried.
    /// </summary>
    private int BestLikeness(ref Peak peak, int needed)
    {
        int best = 0;
        int most = Likeness(Match.Perfect);
        for (int rank = 0; rank < TemplateBank.Slots && peak.Match.Correlation < CloseEnough; rank++)
        {
            Template template = bank[rank];
            int cost = (Max(0, Abs(peak.Height - template.Height) - HeightFree) * HeightWeight / 16)
                + (rank == 0 ? 0 : OtherTemplateCost);
            if (template.Id != 0 && (rank == 0 || template.Weight >= KnownWeight) && most - cost > Max(best, needed))
            {
                Match match = bank.Fit(template, peak.Index);
                int points = Likeness(match.Correlation) - cost;
                if (points > best)
                {
                    best = points;
                    peak.Match = match;
                }
            }
        }

        return best;
    }

    /// <summary>Grows by the same amount for each halving of the misfit, as a likelihood ratio does.</summary>
    private int Likeness(int correlation) =>
        (Log2(Match.Perfect - _traits.ChanceCorrelation + MisfitFloor)
            - Log2(Match.Perfect - correlation + MisfitFloor))
        * LikenessWeight / 16;
}
