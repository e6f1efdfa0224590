using HrvEdge.Analysis.Scoring;
using HrvEdge.Core.Detection;
using HrvEdge.Core.Detection.Papers;
using HrvEdge.Devices.Simulation;

namespace HrvEdge.Core.Tests.Papers;

public class PaperDetectorTests
{
    private const double Seconds = 30;

    private static readonly string[] Names =
    [
        "pan-tompkins", "ecglab", "kathirvel", "kathirvel:plain", "so-chan",
        "ssf", "ssf:no-back-search", "sdptg", "neighbour",
    ];

    private static readonly SimulatedHeart Heart = new(new HeartOptions { Noise = 0.003, Wander = 0.1 });

    public static TheoryData<string> Every => [.. Names];

    public static MatrixTheoryData<string, double> EveryAtEachRate => new(Names, [100, 128.5, 360, 1000, 2000]);

    [Theory]
    [MemberData(nameof(EveryAtEachRate))]
    [InlineData("ssf", 25)]
    [InlineData("sdptg", 25)]
    [InlineData("neighbour", 25)]
    [InlineData("pan-tompkins", 8000)]
    public void Every_beat_is_found_at_any_rate(string name, double hertz) =>
        AssertFinds(Heart, name, hertz, Signal(Heart, name, hertz));

    [Theory]
    [MemberData(nameof(EveryAtEachRate))]
    public void Eight_bits_are_enough(string name, double hertz) =>
        AssertFinds(Heart, name, hertz, Signal(Heart, name, hertz, gain: 0.1));

    [Theory]
    [MemberData(nameof(EveryAtEachRate))]
    public void The_whole_range_is_not_too_much(string name, double hertz)
    {
        int[] samples = Signal(Heart, name, hertz);
        double gain = (1 << PeakDetector.SampleBits) / (double)samples.Max(Math.Abs);

        AssertFinds(Heart, name, hertz, Signal(Heart, name, hertz, gain));
    }

    [Theory]
    [InlineData("pan-tompkins")]
    [InlineData("ecglab")]
    public void Polarity_changes_nothing(string name) =>
        AssertFinds(Heart, name, 250, Signal(Heart, name, 250, gain: -1));

    [Theory]
    [InlineData("pan-tompkins", 30, 200)]
    [InlineData("ecglab", 30, 150)]
    [InlineData("kathirvel", 30, 200)]
    [InlineData("so-chan", 30, 220)]
    [InlineData("ssf", 30, 180)]
    [InlineData("sdptg", 50, 120)]
    [InlineData("neighbour", 45, 160)]
    public void Each_works_over_its_range_of_heart_rates(string name, double slowest, double fastest) =>
        Assert.All([slowest, fastest], bpm =>
        {
            var heart = new SimulatedHeart(new HeartOptions { BeatsPerMinute = bpm });
            AssertFinds(heart, name, 250, Signal(heart, name, 250));
        });

    [Theory]
    [MemberData(nameof(Every))]
    public void A_flat_line_has_no_beats_and_is_soon_forgotten(string name)
    {
        int[] beats = Signal(Heart, name, 250);
        double[] found = Detect(name, 250, [.. new int[15_000], .. beats, .. Enumerable.Repeat(beats[^1], 15_000),
            .. beats.Select(sample => beats[^1] + sample)]);

        Assert.DoesNotContain(found, time => time is < 59.9 or (> 90.5 and < 149.9));
        AssertMatches(Heart, name, [.. found.Select(time => time - 60)], from: 0.4);
        AssertMatches(Heart, name, [.. found.Select(time => time - 150)], from: 0.4);
    }

    [Theory]
    [MemberData(nameof(Every))]
    public void Beats_are_found_again_after_a_huge_disturbance(string name)
    {
        int[] samples = Signal(Heart, name, 250);
        for (int i = 500; i < 1250; i++)
        {
            samples[i] = i / 20 % 2 * 30_000;
        }

        AssertMatches(Heart, name, Detect(name, 250, samples), from: 16);
    }

    [Theory]
    [MemberData(nameof(Every))]
    public void Each_stretch_stands_alone_and_nothing_is_allocated(string name)
    {
        int[] samples = Signal(Heart, name, 250);
        List<long> peaks = new(1000);
        IPeakDetector detector = Named(name).Create(SampleRate.FromHertz(250), peaks.Add);
        Action<int> push = detector.Push;
        Array.ForEach(samples, push);
        detector.Finish();
        long[] first = [.. peaks];
        Array.ForEach([0, 9000, -9000], push);
        detector.Finish();
        peaks.Clear();

        long allocated = GC.GetAllocatedBytesForCurrentThread();
        Array.ForEach(samples, push);
        detector.Finish();

        Assert.Equal(allocated, GC.GetAllocatedBytesForCurrentThread());
        Assert.NotEmpty(first);
        Assert.Equal(first, peaks);
    }

    [Theory]
    [MemberData(nameof(Every))]
    public void A_stretch_shorter_than_the_learning_time_keeps_its_beats(string name) =>
        Assert.Equal(2, Detect(name, 250, Signal(Heart, name, 250)[..495]).Length);

    [Theory]
    [InlineData("ssf", 0)]
    [InlineData("ssf:no-back-search", 1)]
    public void Only_the_back_search_finds_a_pulse_of_half_the_height(string name, int missed)
    {
        var heart = new SimulatedHeart();
        int[] samples = Signal(heart, name, 250);
        double[] truth = heart.PeakTimes(SignalKind.Ppg, Seconds - 1);
        for (int i = (int)(truth[10] * 250) - 45; i < (truth[11] * 250) - 45; i++)
        {
            samples[i] /= 2;
        }

        Assert.Equal(missed, new ReferenceBeats(truth, []).Score(Detect(name, 250, samples)).Missed);
    }

    [Fact]
    public void Each_of_Kathirvel_s_heuristics_has_an_effect()
    {
        var heart = new SimulatedHeart(new HeartOptions { Noise = 0.15, Wander = 3 });
        string[] results = [.. PaperDetectors.All
            .Where(detector => detector.Name.StartsWith("kathirvel", StringComparison.Ordinal))
            .Select(detector => string.Join(',', Detect(detector.Name, 1000, Signal(heart, detector.Name, 1000))))];

        Assert.Equal(8, results.Distinct().Count());
    }

    internal static NamedDetector Named(string name) => PaperDetectors.All.Single(detector => detector.Name == name);

    /// <summary>The peaks' times, having checked that they come in order and in time.</summary>
    internal static double[] Detect(string name, double hertz, int[] samples)
    {
        List<double> times = [];
        int pushed = 0;
        IPeakDetector detector = Named(name).Create(SampleRate.FromMillihertz((int)(hertz * 1000)), index =>
        {
            Assert.InRange((pushed - index) * 1000 / hertz, 0, PeakDetector.LongestDelayMs);
            Assert.True(index / hertz > times.LastOrDefault(-1));
            times.Add(index / hertz);
        });
        for (; pushed < samples.Length; pushed++)
        {
            detector.Push(samples[pushed] - samples[0]);
        }

        detector.Finish();
        return [.. times];
    }

    private static int[] Signal(SimulatedHeart heart, string name, double hertz, double gain = 1)
    {
        int[] samples = heart.Samples(Named(name).Kind, hertz, Seconds);
        return Array.ConvertAll(samples, sample => (int)Math.Round((sample - samples[0]) * gain));
    }

    private static void AssertFinds(SimulatedHeart heart, string name, double hertz, int[] samples) =>
        AssertMatches(heart, name, Detect(name, hertz, samples), from: 0, hertz);

    private static void AssertMatches(
        SimulatedHeart heart, string name, double[] found, double from, double hertz = 250)
    {
        SignalKind kind = Named(name).Kind;
        double[] truth = heart.PeakTimes(kind, Seconds);

        // A bell curve bends upwards most at √3 standard deviations before its top: that is the a-wave.
        double meanInterval = (truth[^1] - truth[0]) / (truth.Length - 1);
        double lead = name == "sdptg" ? Math.Sqrt(3) * 0.055 * Math.Sqrt(meanInterval) : 0;
        double start = truth.First(time => time > from) - 0.13 - lead, end = truth[^2] + 0.1;
        double[] expected = [.. truth.Where(time => time > from && time < end)];
        double[] actual = [.. found.Where(time => time > (from == 0 ? 0 : start) && time < end)];
        Assert.Equal(expected.Length, actual.Length);
        Assert.All(expected, (time, i) =>
            Assert.Equal(time - lead, actual[i], (kind == SignalKind.Ecg ? 0.008 : 0.025) + (1 / hertz)));
    }
}
