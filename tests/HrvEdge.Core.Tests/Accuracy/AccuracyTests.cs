using HrvEdge.Analysis;
using HrvEdge.Analysis.Scoring;
using HrvEdge.Core.Tests.Beats;
using static HrvEdge.Core.SignalKind;

namespace HrvEdge.Core.Tests.Accuracy;

/// <summary>
/// Floors under the defaults on the public recordings. The figures that the tests print stand in the docs.
/// </summary>
public class AccuracyTests(ITestOutputHelper output)
{
    [Theory]
    [InlineData("mitdb", Ecg, 99.85, 90, 4, 95)]
    [InlineData("nstdb", Ecg, 94, 55, 10, 80)]
    [InlineData("capnobase", Ecg, 99.95, 95, 3, 95)]
    [InlineData("capnobase", Ppg, 99.95, 55, 35, 95)]
    public void The_recordings_as_they_are(
        string set, SignalKind kind, double f1, double right, double wrong, double prompt)
    {
        Tally tally = Measure(LabelledRecord.All(set, kind));

        tally.AssertReaches(f1, right, wrong);
        Assert.InRange(tally.PromptPercent, prompt, 100);
        Assert.InRange(tally.LongestDelay, 0, 3);
        Assert.InRange(tally.FibrillationPublished, 0, tally.FibrillationMinutes / 20);
    }

    [Theory]
    [InlineData("mitdb", Ecg, 128, 50, 99.8, 85, 5)]
    [InlineData("capnobase", Ecg, 100, 60, 99.9, 90, 3)]
    [InlineData("capnobase", Ecg, 1000, 60, 99.9, 90, 3)]
    [InlineData("capnobase", Ppg, 25, 50, 99.9, 50, 35)]
    [InlineData("capnobase", Ppg, 125, 50, 99.9, 50, 35)]
    public void The_recordings_resampled_inverted_and_disturbed(
        string set, SignalKind kind, double hertz, double mainsHertz, double f1, double right, double wrong) =>
        Measure(LabelledRecord.All(set, kind).Select(record => record.Altered(hertz, mainsHertz)))
            .AssertReaches(f1, right, wrong);

    // The labels' sinus beats give 55, 57 and 22 ms. Bigeminy that passes for normal would give 94, 222 and 151 ms.
    [Theory]
    [InlineData("106")]
    [InlineData("200")]
    [InlineData("223")]
    public void Irregular_minutes_that_would_decide_a_half_hour_withhold_it(string name)
    {
        var record = LabelledRecord.Load(TestData.PathOf($"mitdb/{name}.hea"), Ecg);

        Assert.Contains("minutes with an irregular", Found.In(record.Samples, Ecg, record.Hertz).Quality.VariabilityDoubt);
    }

    private Tally Measure(IEnumerable<LabelledRecord> records)
    {
        var tally = new Tally();
        foreach (LabelledRecord record in records)
        {
            tally.Add(record, Found.In(record.Samples, record.Kind, record.Hertz));
        }

        output.WriteLine(tally.ToString());
        return tally;
    }

    private sealed class Tally
    {
        private BeatScore _score;
        private int _minutes, _right, _wrong, _beats, _prompt;

        public double LongestDelay { get; private set; }

        public int FibrillationMinutes { get; private set; }

        public int FibrillationPublished { get; private set; }

        public double PromptPercent => 100.0 * _prompt / _beats;

        public void Add(LabelledRecord record, Found found)
        {
            _score += record.Score(found.Times);
            _beats += found.Beats.Count;
            _prompt += found.Delays.Count(delay => delay <= 1);
            LongestDelay = Math.Max(LongestDelay, found.Delays.Max());
            foreach ((int minute, double? given) in RmssdByMinute(found).Index())
            {
                if (record.TrueRmssdMs(minute) is double truth)
                {
                    double tolerance = Math.Max(5, 0.1 * truth);
                    _minutes++;
                    _right += Math.Abs((given ?? double.NaN) - truth) <= tolerance ? 1 : 0;
                    _wrong += Math.Abs((given ?? double.NaN) - truth) > tolerance ? 1 : 0;
                }
                else if (record.RhythmsIn(minute) is ["(AFIB"])
                {
                    FibrillationMinutes++;
                    FibrillationPublished += given is null ? 0 : 1;
                }
            }
        }

        public void AssertReaches(double f1, double right, double wrong)
        {
            Assert.InRange(_score.F1Percent!.Value, f1, 100);
            Assert.InRange(100.0 * _right / _minutes, right, 100);
            Assert.InRange(100.0 * _wrong / _minutes, 0, wrong);
        }

        public override string ToString() =>
            $"F1 {_score.F1Percent:F2} %; of {_minutes} minutes {100.0 * _right / _minutes:F1} % right, {100.0 * _wrong / _minutes:F1} % wrong; "
            + $"{PromptPercent:F1} % of beats within 1 s, all within {LongestDelay:F2} s; "
            + $"RMSSD given for {FibrillationPublished} of {FibrillationMinutes} minutes of fibrillation";

        private static List<double?> RmssdByMinute(Found found)
        {
            var values = new List<double?>();
            TimeSpan minute = TimeSpan.FromMinutes(1);
            var windows = new WindowAnalyzer(
                minute, minute, AnalysisSettings.Default, window => values.Add(window.Metrics["rmssd_ms"]));
            found.States.ForEach(change => windows.OnState(change.TimeUs, change.State));
            found.Beats.ForEach(windows.OnBeat);
            windows.OnSettled(found.SettledUs);
            return values;
        }
    }
}
