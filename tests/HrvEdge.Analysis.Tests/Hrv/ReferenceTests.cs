using System.Text.Json;

namespace HrvEdge.Analysis.Tests.Hrv;

/// <summary>Compares with the values that reference.py computes with NumPy and SciPy.</summary>
public class ReferenceTests
{
    private static readonly Dictionary<string, Dictionary<string, double>> Cases =
        JsonSerializer.Deserialize<Dictionary<string, Dictionary<string, double>>>(File.ReadAllText(
            Path.Combine(TestData.RepositoryRoot, "tests/HrvEdge.Analysis.Tests/Hrv/reference.json")))!;

    public static TheoryData<string> Settings => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(Settings))]
    public void Metrics_equal_those_of_SciPy(string settings)
    {
        HrvResult result = Series.Measure(Series.Lifelike(800), settings);

        Assert.All(Cases[settings], expected => result.AssertNear(expected.Key, expected.Value, Percent(expected.Key)));

        // The product takes a spectrum's mean before resampling and the script after, which shows near 0 Hz.
        static double Percent(string key) =>
            key.StartsWith("vlf", StringComparison.Ordinal) ? 0.3
            : MetricTable.Find(key)!.Group == "Frequency domain" ? 0.05
            : 0.001;
    }

    [Fact]
    public void Every_metric_has_a_reference_value_or_a_closed_form()
    {
        string[] closedForms = ["stationary", "ulf_ms2", "ulf_pct", "ulf_peak_hz", "breathing_per_min"];

        Assert.Equal(
            MetricTable.All.Select(metric => metric.Key).Order(),
            Cases.Values.SelectMany(figures => figures.Keys).Union(closedForms).Order());
    }
}
