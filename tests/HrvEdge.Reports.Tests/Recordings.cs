using System.Globalization;
using System.Xml.Linq;
using HrvEdge.Analysis;
using HrvEdge.Core;
using HrvEdge.Devices.Simulation;
using HrvEdge.Formats;
using HrvEdge.Reports.Html;
using HrvEdge.Reports.Model;

namespace HrvEdge.Reports.Tests;

/// <summary>Makes recordings from files that last as long as it does.</summary>
internal sealed class Recordings : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly List<BeatInput> _inputs = [];

    public static XElement Html(Report report)
    {
        using var stream = new MemoryStream();
        HtmlPage.Write(report, stream);
        stream.Position = 0;
        return XElement.Load(stream);
    }

    public AnalysedRecording Heart(SignalKind kind, double seconds) => Analyse(
        new SimulatedHeart(new HeartOptions { VentricularEctopics = 0.01 }).Samples(kind, 125, seconds)
            .Select(sample => (double)sample),
        new InputOptions { Signal = kind == SignalKind.Ecg ? InputSignal.Ecg : InputSignal.Ppg, RateHz = 125 },
        AnalysisSettings.Default);

    public AnalysedRecording Analyse(IEnumerable<double> values, InputOptions options, AnalysisSettings settings)
    {
        string text = string.Concat(values.Select(value => value.ToString(CultureInfo.InvariantCulture) + "\n"));
        var input = BeatInput.Open(_folder.Write($"{_inputs.Count}.txt", text), options);
        _inputs.Add(input);
        return AnalysedRecording.Of(input, settings);
    }

    public void Dispose()
    {
        _inputs.ForEach(input => input.Dispose());
        _folder.Dispose();
    }
}
