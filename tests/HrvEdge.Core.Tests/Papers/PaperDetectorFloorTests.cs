using HrvEdge.Analysis.Scoring;
using HrvEdge.Core.Tests.Accuracy;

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
        BeatScore score = default;
        foreach (string record in kind == SignalKind.Ppg ? PpgRecords : EcgRecords)
        {
            var labelled = LabelledRecord.Load(TestData.PathOf($"{record}.hea"), kind);
            score += labelled.Score(PaperDetectorTests.Detect(name, labelled.Hertz, labelled.Samples));
        }

        Assert.InRange(score.F1Percent ?? 0, floor, 100);
    }
}
