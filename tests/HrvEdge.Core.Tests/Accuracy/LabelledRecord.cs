using HrvEdge.Analysis.Scoring;
using HrvEdge.Formats;
using HrvEdge.Formats.Waveforms;
using HrvEdge.Formats.Wfdb;

namespace HrvEdge.Core.Tests.Accuracy;

/// <summary>One channel of a public recording, with the labels that came with it.</summary>
internal sealed record LabelledRecord(string Header, SignalKind Kind, double Hertz, int[] Samples)
{
    private const int RhythmChangeCode = 28;

    private static readonly int[] SinusCodes = [1, 2, 3, 25];
    private static readonly string[] SinusRhythms = ["(N", "(SBR", "(B", "(T", "(AB"];

    private readonly WfdbAnnotations _ecgLabels = WfdbAnnotations.Read(Path.ChangeExtension(Header, "atr"));

    public static IEnumerable<LabelledRecord> All(string set, SignalKind kind) =>
        Directory.GetFiles(TestData.PathOf(set), "*.hea").Order().Select(header => Load(header, kind));

    public static LabelledRecord Load(string header, SignalKind kind)
    {
        using var file = (WaveformFile)InputFile.Open(header, new InputOptions());
        Waveform waveform = file.Choose(kind == SignalKind.Ecg ? "1" : "PLETH", kind);
        return new(header, kind, waveform.Info.Rate.Hertz, [.. waveform.Data.Blocks.SelectMany(
            block => block.Samples.ToArray())]);
    }

    public BeatScore Score(IReadOnlyList<double> times) =>
        (Kind == SignalKind.Ecg ? _ecgLabels : WfdbAnnotations.Read(Path.ChangeExtension(Header, "ppg")))
            .ToReference().Score(times, forgiveLag: Kind == SignalKind.Ppg);

    /// <summary>Every rhythm that is labelled within a minute.</summary>
    public string[] RhythmsIn(int minute)
    {
        Annotation[] changes =
            [.. _ecgLabels.All.Where(a => a.Code == RhythmChangeCode && a.Seconds < 60 * (minute + 1))];
        int inForce = Math.Max(0, Array.FindLastIndex(changes, change => change.Seconds <= 60 * minute));
        return [.. changes[inForce..].Select(change => change.Text!.Trim('\0', ' '))];
    }

    /// <summary>
    /// RMSSD over the runs of three sinus beats in a minute of sinus rhythm; null for any other minute.
    /// </summary>
    public double? TrueRmssdMs(int minute)
    {
        (double start, double end) = (60 * minute, 60 * (minute + 1));
        if (RhythmsIn(minute).Except(SinusRhythms).Any()
            || _ecgLabels.ToReference().Unscored.Any(span => span.Start < end && span.End > start))
        {
            return null;
        }

        Annotation[] beats =
            [.. _ecgLabels.All.Where(a => a.Label is not null && a.Seconds >= start && a.Seconds < end)];
        double[] steps = [.. beats.Zip(beats.Skip(1), beats.Skip(2))
            .Where(run => new[] { run.First, run.Second, run.Third }.All(beat => SinusCodes.Contains(beat.Code)))
            .Select(run => 1000 * (run.Third.Seconds - (2 * run.Second.Seconds) + run.First.Seconds))];
        return steps.Length < Math.Max(20, 0.7 * beats.Length) ? null : Math.Sqrt(steps.Average(step => step * step));
    }

    /// <summary>
    /// The same signal at another rate, upside down and on an offset, with hum, wander and white noise.
    /// </summary>
    public LabelledRecord Altered(double hertz, double mainsHertz)
    {
        int[] ranges = [.. Samples.Chunk((int)(2 * Hertz)).Select(chunk => chunk.Max() - chunk.Min()).Order()];
        double height = ranges[ranges.Length / 2];
        (double wander, double noise) = Kind == SignalKind.Ecg ? (1, 0.02) : (0.1, 0.002);
        var random = new Random(1);
        int[] altered = new int[(int)(Samples.Length / Hertz * hertz)];
        for (int i = 0; i < altered.Length; i++)
        {
            double seconds = i / hertz;
            double interference = (0.2 * Math.Sin(Math.Tau * mainsHertz * seconds) * (mainsHertz < 0.7 * hertz ? 1 : 0))
                + (wander * Math.Sin(Math.Tau * 0.2 * seconds))
                + (noise * Math.Sqrt(12) * (random.NextDouble() - 0.5));
            altered[i] =
                500_000 - (int)(37 * (Around(seconds * Hertz, Math.Max(1, Hertz / hertz)) + (height * interference)));
        }

        return this with { Hertz = hertz, Samples = altered };
    }

    /// <summary>A triangular average, which interpolates and keeps out aliases.</summary>
    private double Around(double index, double reach)
    {
        double sum = 0, weights = 0;
        for (int i = (int)Math.Ceiling(index - reach); i < index + reach; i++)
        {
            double weight = reach - Math.Abs(i - index);
            sum += weight * Samples[Math.Clamp(i, 0, Samples.Length - 1)];
            weights += weight;
        }

        return sum / weights;
    }
}
