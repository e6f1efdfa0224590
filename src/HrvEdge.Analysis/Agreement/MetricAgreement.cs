namespace HrvEdge.Analysis.Agreement;

/// <summary>How two sides agree on one metric, over the recordings or windows for which both give it.</summary>
internal sealed record MetricAgreement(Metric Metric, PairedValues Values)
{
    /// <summary>For every metric. <paramref name="units"/> says what the results are of, such as "windows".</summary>
    public static MetricAgreement[] Across(IReadOnlyList<ResultPair> results, string units) =>
        [.. MetricTable.All.Select(metric => new MetricAgreement(metric, Pair(metric.Key, results, units)))];

    private static PairedValues Pair(string key, IReadOnlyList<ResultPair> results, string units)
    {
        string? Reason(ResultPair pair) =>
            pair.Reference.Withheld.GetValueOrDefault(key) ?? pair.Other.Withheld.GetValueOrDefault(key);

        ResultPair[] given = [.. results.Where(pair => Reason(pair) is null)];
        string tooFew = $"needs {PairedValues.LeastPairs} {units} with a value on both sides, and has {given.Length}";
        if (results.Count >= PairedValues.LeastPairs && given.Length < results.Count)
        {
            string usual = results.Select(Reason).OfType<string>().CountBy(text => text).MaxBy(c => c.Value).Key;
            tooFew += $" (most often: {usual})";
        }

        return new PairedValues(
            Array.ConvertAll(given, pair => pair.Reference.Metrics[key]!.Value),
            Array.ConvertAll(given, pair => pair.Other.Metrics[key]!.Value),
            tooFew);
    }
}
