namespace HrvEdge.Analysis.Agreement;

/// <summary>One side of a comparison.</summary>
/// <param name="Beats">All that was read.</param>
/// <param name="Start">Of what was read, on this side's own clock.</param>
/// <param name="End">Of what was read, on this side's own clock.</param>
/// <param name="IsPulse">Whether the beats are those of a PPG, which follow the heart's.</param>
internal sealed record ComparedSide(SpanAnalyzer Beats, TimeSpan Start, TimeSpan End, bool IsPulse);

/// <summary>The results of both sides for the same stretch of time.</summary>
internal sealed record ResultPair(HrvResult Reference, HrvResult Other);

/// <summary>Two views of the same heart, over the time that both cover.</summary>
internal sealed class RecordingComparison
{
    private readonly (ComparedSide Reference, ComparedSide Other) _sides;
    private readonly AnalysisSettings _settings;

    /// <summary>
    /// Sides <paramref name="onOneClock"/> come from one recording; otherwise their offset is sought.
    /// </summary>
    public RecordingComparison(ComparedSide reference, ComparedSide other, bool onOneClock, AnalysisSettings settings)
    {
        (_sides, _settings) = ((reference, other), settings);
        double[] referenceS = TimesOf(reference), otherS = TimesOf(other);
        double arrivalS = PulseArrival.UsualS * ((other.IsPulse ? 1 : 0) - (reference.IsPulse ? 1 : 0));
        var pairing = new BeatPairing(referenceS, otherS);
        List<BeatPair> pairs = onOneClock ? pairing.OnOneClock(arrivalS) : pairing.OnTwoClocks();
        double delayS = pairs.Count == 0
            ? 0
            : otherS[pairs[pairs.Count / 2].Other] - referenceS[pairs[pairs.Count / 2].Reference];

        // In whole seconds, so that files which start together are measured just as each would be alone.
        Offset = TimeSpan.FromSeconds(onOneClock ? 0 : Math.Truncate(delayS));
        Start = new TimeSpan(Math.Max(reference.Start.Ticks, (other.Start - Offset).Ticks));
        End = new TimeSpan(Math.Max(Start.Ticks, Math.Min(reference.End.Ticks, (other.End - Offset).Ticks)));
        Beats = PairedBeats.Of(reference.Beats.Beats, other.Beats.Beats, pairs, settings.EveryIntervalCounts);
        OnlyReference = Unpaired(referenceS, pairs.Select(pair => pair.Reference), other, delayS);
        OnlyOther = Unpaired(otherS, pairs.Select(pair => pair.Other), reference, -delayS);
        Whole = Measure(Start, End);
    }

    /// <summary>What the other side's clock reads when the reference's reads zero.</summary>
    public TimeSpan Offset { get; }

    /// <summary>Of the time that both cover, on the reference's clock.</summary>
    public TimeSpan Start { get; }

    public TimeSpan End { get; }

    public PairedBeats Beats { get; }

    /// <summary>How many beats only the reference has, while both were recording.</summary>
    public int OnlyReference { get; }

    public int OnlyOther { get; }

    public ResultPair Whole { get; }

    /// <summary>The longest of 5, 2 and 1 minutes that gives enough windows for statistics.</summary>
    public TimeSpan UsualWindow => TimeSpan.FromMinutes(
        ((int[])[5, 2]).FirstOrDefault(minutes => (End - Start).TotalMinutes >= minutes * PairedValues.LeastPairs, 1));

    /// <summary>Whole windows that do not overlap, computed as they are read.</summary>
    public IEnumerable<ResultPair> Windows(TimeSpan window)
    {
        for (TimeSpan start = Start; start + window <= End; start += window)
        {
            yield return Measure(start, start + window);
        }
    }

    private static double[] TimesOf(ComparedSide side) =>
        Array.ConvertAll(side.Beats.Beats.ToArray(), beat => beat.TimeUs / 1e6);

    /// <summary>A beat whose partner would lie outside the partner's recording is nobody's miss.</summary>
    private static int Unpaired(double[] timesS, IEnumerable<int> paired, ComparedSide partner, double delayS) =>
        Enumerable.Range(0, timesS.Length).Except(paired).Count(
            i => timesS[i] + delayS >= partner.Start.TotalSeconds && timesS[i] + delayS <= partner.End.TotalSeconds);

    private ResultPair Measure(TimeSpan start, TimeSpan end) => new(
        Measure(_sides.Reference, start, end), Measure(_sides.Other, start + Offset, end + Offset));

    // A file of intervals ends on its last beat, which a span with an end would leave out.
    private HrvResult Measure(ComparedSide side, TimeSpan start, TimeSpan end) =>
        side.Beats.Measure(_settings, start, end >= side.End ? null : end);
}
