using System.Text.Json;
using HrvEdge.Analysis;
using HrvEdge.Analysis.Signals;
using HrvEdge.Devices.Links;
using HrvEdge.Formats.Plux;

namespace HrvEdge.Devices.OpenSignals;

/// <summary>
/// One device behind OpenSignals. Its header is read as that of an OpenSignals file, and may be absent.
/// </summary>
internal sealed class OpenSignalsHub(string id)
{
    private const int EnoughRows = 20;

    // With no header, a row is taken to be a biosignalsplux's: nSeq, DI, and then the sensors.
    private const int UsualLeadingColumns = 2;

    private readonly List<double[]> _rows = [];
    private JsonElement _header;

    public string Id => id;

    public bool IsHeard => _rows.Count >= EnoughRows;

    public int Width => _rows[0].Length;

    public double? Hertz =>
        _header.Get("sampling rate").Number() is >= 1 and <= 100_000 and double hertz ? hertz : null;

    public string Model => OpenSignalsSurvey.TextOf(_header.Get("device"));

    /// <summary>Whether the first column numbers the rows.</summary>
    public bool IsNumbered =>
        _rows.Zip(_rows.Skip(1)).Count(pair => pair.Second[0] == pair.First[0] + 1) > _rows.Count / 2;

    /// <summary>The channels that the header names as ECG or PPG.</summary>
    public ChannelChoice[] Cardiac => CardiacLabels.Choose(Labels.Select((label, input) =>
        $"{PluxSensors.TypeOf(Texts("sensor").ElementAtOrDefault(input) ?? "")} {label}"));

    // Labels, sensors and resolutions describe the last columns.
    private string[] Labels => Texts("label") is { Length: > 0 } labels && labels.Length <= Width
        ? labels
        : [.. Enumerable.Range(1, Math.Max(1, Width - UsualLeadingColumns)).Select(number => $"CH{number}")];

    public void Add(JsonElement data)
    {
        _header = data.ValueKind == JsonValueKind.Object ? data.Clone() : _header;
        _rows.AddRange(data.Items().Select(row => Array.ConvertAll(row.Items(), cell => cell.Number()))
            .Where(row => row.Length > 0 && row.All(double.IsFinite) && (_rows.Count == 0 || row.Length == Width)));
    }

    public (ChannelInfo Info, int Column, ValueScale Scale)[] Choose(SourceOptions options)
    {
        double hertz = Hertz ?? options.RateHz
            ?? throw new UsageException("OpenSignals does not say its sampling rate; give it with --rate.");
        if (options.RateHz is double asked && asked != hertz)
        {
            throw new UsageException($"OpenSignals samples at {hertz} Hz; change that there, or leave out --rate.");
        }

        string[] labels = Labels;
        ChannelChoice[] choices = options.Channels is { } text ? ChannelChoice.Parse(text)
            : Cardiac is [_, ..] named ? named
            : throw new UsageException(
                $"OpenSignals names no ECG or pulse sensor; say what to read, as in --channels {labels[0]}=ecg.");
        return [.. choices.Zip(ChannelChoice.Locate(choices, labels, "OpenSignals"), (choice, input) =>
        {
            Index back = ^(labels.Length - input);
            double[] heard = [.. _rows.Select(row => row[back])];
            var scale = ValueScale.For(heard);
            double bits = _header.Get("resolution").Items().ElementAtOrDefault(back).Number();
            ChannelInfo info = heard.All(double.IsInteger)
                ? PluxChannels.Describe(Model, labels[input], choice.Kind, hertz, (int)bits)
                : new ChannelInfo(labels[input], choice.Kind, hertz);
            return (info, back.GetOffset(Width), scale);
        })];
    }

    private string[] Texts(string key) => Array.ConvertAll(_header.Get(key).Items(), OpenSignalsSurvey.TextOf);
}
