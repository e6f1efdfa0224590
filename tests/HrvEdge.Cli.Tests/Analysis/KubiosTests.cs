using System.Globalization;
using System.Text.Json.Nodes;

namespace HrvEdge.Cli.Tests.Analysis;

/// <summary>Compares with what Kubios HRV Premium 3.1 exported for three one-hour series.</summary>
public class KubiosTests
{
    private static readonly (string Key, string Row, double Percent)[] Agreeing =
    [
        ("mean_nn_ms", "Mean RR", 0.001), ("sdnn_ms", "STD RR", 0.001), ("mean_hr_bpm", "Mean HR", 0.001),
        ("min_hr_bpm", "Min HR", 0.001), ("max_hr_bpm", "Max HR", 0.001), ("rmssd_ms", "RMSSD", 0.001),
        ("nn50", "NNxx", 0), ("pnn50_pct", "pNNxx", 0.001), ("triangular_index", "RR tri index", 0.001),
        ("sd1_ms", "SD1 (ms)", 0.001), ("sd2_ms", "SD2 (ms)", 0.001),
        ("vlf_ms2", "VLF (ms^2)", 0.3), ("lf_ms2", "LF (ms^2)", 0.3), ("hf_ms2", "HF (ms^2)", 0.3),
        ("vlf_pct", "VLF (%)", 0.3), ("lf_pct", "LF (%)", 0.3), ("hf_pct", "HF (%)", 0.3),
        ("total_ms2", "Total power", 0.3),
        ("lf_nu", "LF (n.u.)", 0.3), ("hf_nu", "HF (n.u.)", 0.3), ("lf_hf", "LF/HF", 0.3),
        ("vlf_peak_hz", "VLF (Hz)", 0), ("lf_peak_hz", "LF (Hz)", 0.001), ("hf_peak_hz", "HF (Hz)", 0.001),
        ("apen", "Approximate entropy", 0.01), ("sampen", "Sample entropy", 0.01),
        ("dfa_alpha1", "alpha 1", 0.01), ("dfa_alpha2", "alpha 2", 0.01),
        ("rqa_rec_pct", "Recurrence rate", 0.3), ("rqa_det_pct", "Determinism", 0.3), ("rqa_lmean", "Mean line", 0.3),
        ("rqa_lmax", "Max line", 0), ("rqa_shannon", "Shannon", 0.3),
        ("stress_index", "Stress index", 1), ("sdann_ms", "SDANN", 3.5), ("sdnn_index_ms", "SDNN index", 2.5),
    ];

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void The_preset_gives_the_exported_figures(int series)
    {
        string[] export = File.ReadAllLines(TestData.PathOf($"kubios/series_{series}_export.txt"));
        string file = TestData.PathOf($"kubios/series_{series}.txt");
        JsonNode Analyze(params string[] more) =>
            JsonNode.Parse(CliRun.Of(["analyze", file, "--preset", "kubios", "--json", .. more]).Output)!;
        JsonNode result = Analyze();
        JsonNode burg = Analyze("--set", "spectrum=burg")["metrics"]!;

        Assert.All(Agreeing, figure => AssertAgrees(figure.Row, result["metrics"]![figure.Key], figure.Percent));
        Assert.All(Enumerable.Range(1, 20), scale =>
            AssertAgrees($"MSE({scale})", result["detail"]!["multiscale_entropy"]![scale - 1]!["sampen"], 0.05));
        AssertAgrees("VLF (ms^2)", burg["vlf_ms2"], 5, column: 2);
        AssertAgrees("LF (ms^2)", burg["lf_ms2"], 2, column: 2);
        AssertAgrees("HF (ms^2)", burg["hf_ms2"], 2, column: 2);

        void AssertAgrees(string row, JsonNode? ours, double percent, int column = 1)
        {
            string line = export.Last(line => line.TrimStart().StartsWith(row, StringComparison.Ordinal));
            double theirs = double.Parse(line.Split(',')[column], CultureInfo.InvariantCulture);
            Assert.Equal(theirs, (double)ours!, theirs * percent / 100);
        }
    }
}
