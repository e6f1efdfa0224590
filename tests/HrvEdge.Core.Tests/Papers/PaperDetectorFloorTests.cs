using HrvEdge.Analysis.Scoring;
using HrvEdge.Formats;
using HrvEdge.Formats.Waveforms;
using HrvEdge.Formats.Wfdb;

namespace HrvEdge.Core.Tests.Papers;

public class PaperDetectorFloorTests
{
    // Clean signal, noise, bundle-branch block and bigeminy; and pulses that change in height.
    private static readonly string[] EcgRecords = ["mitdb/100", "mitdb/105", "mitdb/109", "mitdb/119"];
    private static readonly string[] PpgRecords =
        ["capnobase/0009", "capnobase/0031", "capnobase/0105", "capnobase/0333"];

    [Theory]
    [InlineData("pan-tompkins", 99.6)]
    [InlineData("ecglab", 99.4)]
    [InlineData("kathirvel", 99.7)]
    [InlineData("so-chan", 98.5)]
    [InlineData("ssf", 99.4)]
    [InlineData("sdptg", 99.7)]
    [InlineData("neighbour", 99.6)]
    public void F1_on_labelled_records_stays_above(string name, double floor)
    {
        SignalKind kind = PaperDetectorTests.Named(name).Kind;
        bool isPpg = kind == SignalKind.Ppg;
        BeatScore score = default;
        foreach (string record in isPpg ? PpgRecords : EcgRecords)
        {
            using var file = (WaveformFile)InputFile.Open(TestData.PathOf($"{record}.hea"), new InputOptions());
            Waveform waveform = file.Choose(null, kind);
            int[] samples = [.. waveform.Data.Blocks.SelectMany(block => block.Samples.ToArray())];
            score += WfdbAnnotations.Read(TestData.PathOf(record + (isPpg ? ".ppg" : ".atr"))).ToReference()
                .Score(PaperDetectorTests.Detect(name, waveform.Info.Rate.Hertz, samples), forgiveLag: isPpg);
        }

        Assert.InRange(score.F1Percent ?? 0, floor, 100);
    }
}
