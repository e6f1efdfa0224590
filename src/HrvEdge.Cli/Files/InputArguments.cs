using System.CommandLine;
using System.Globalization;
using HrvEdge.Analysis;
using HrvEdge.Analysis.Signals;
using HrvEdge.Core;
using HrvEdge.Formats;

namespace HrvEdge.Cli.Files;

/// <summary>The options that every command which reads a file shares.</summary>
internal sealed class InputArguments
{
    public const string IgnoreEdits = "--ignore-edits";

    private const int MostSubsample = 1000;

    private readonly Option<string> _signal;
    private readonly Option<string> _channel;
    private readonly Option<string> _rate;
    private readonly Option<string> _unit;
    private readonly Option<string> _subsample;
    private readonly Option<string> _detector;
    private readonly Option<string> _from;
    private readonly Option<string> _to;
    private readonly Option<bool> _ignoreEdits;

    /// <summary>
    /// Adds the options to a command. A second input gets a <paramref name="prefix"/>, as in <c>--other-channel</c>,
    /// and shares the first one's span and use of edits.
    /// </summary>
    public InputArguments(Command command, string prefix = "", InputArguments? first = null)
    {
        _signal = Add(
            "signal",
            "ecg|ppg|rr",
            "What the file holds, if it does not say. rr is intervals or beat times.");
        _channel = Add(
            "channel",
            "NAME|N",
            "A channel's name, or its number from 1 (its column, in text with no header).");
        _rate = Add("rate", "HZ", "The sampling rate, if the file does not give it or gives it wrongly.");
        _unit = Add("unit", "s|ms|us|ns", "The unit of a text file's intervals, beat times or time column.");
        _subsample = Add("subsample", "N", "Keep one sample in N.");
        _detector = Add("detector", "NAME", "A published beat detector in place of the default one.");
        _from = first?._from ?? Add("from", "TIME", "Leave out what comes before this time, such as 90 or 5m.");
        _to = first?._to ?? Add("to", "TIME", "Leave out what comes from this time on.");
        _ignoreEdits = first?._ignoreEdits ?? new Option<bool>(IgnoreEdits)
        {
            Description = "Take the beats as found, without the edits that the viewer saved beside the file.",
        };
        if (first is null)
        {
            command.Options.Add(_ignoreEdits);
        }

        Option<string> Add(string name, string value, string description)
        {
            var option = new Option<string>($"--{prefix}{name}") { HelpName = value, Description = description };
            command.Options.Add(option);
            return option;
        }
    }

    public static Argument<string> AddFile(Command command)
    {
        var file = new Argument<string>("FILE")
        {
            Description = "A waveform or interval file, or - for standard input.",
        };
        command.Arguments.Add(file);
        return file;
    }

    public static Argument<string[]> AddFiles(Command command, string description)
    {
        var files = new Argument<string[]>("FILE") { Description = description, Arity = ArgumentArity.OneOrMore };
        command.Arguments.Add(files);
        return files;
    }

    /// <summary>Shows what was assumed or noticed in a file.</summary>
    public static void ShowNotes(InputSummary read, Terminal terminal)
    {
        foreach (string note in read.Notes)
        {
            terminal.Note($"{read.Name}: {note}");
        }
    }

    /// <summary>Opens a file, feeds the sink, shows the notes and closes the file.</summary>
    public InputSummary Read(ParseResult parsed, string path, IBeatSink sink, Terminal terminal)
    {
        using BeatInput input = BeatInput.Open(path, Options(parsed));
        InputSummary read = input.Read(sink);
        ShowNotes(read, terminal);
        return read;
    }

    public InputOptions Options(ParseResult parsed)
    {
        TimeSpan from = Time(_from) ?? TimeSpan.Zero;
        return new InputOptions
        {
            Signal = Text(_signal) switch
            {
                null => null,
                "ecg" => InputSignal.Ecg,
                "ppg" => InputSignal.Ppg,
                "rr" => InputSignal.Rr,
                _ => throw Wrong(_signal, "ecg, ppg or rr"),
            },
            Channel = parsed.GetValue(_channel),
            RateHz = Text(_rate)?.Replace("hz", "") switch
            {
                null => null,
                string rate when Number(rate) is >= 1e-3 and <= 1e9 and double hertz => hertz,
                _ => throw Wrong(_rate, "a number of samples a second, such as 250 or 513.6"),
            },
            UnitSeconds = Text(_unit) switch
            {
                null => null,
                string unit => TimeUnits.SecondsIn(unit) ?? throw Wrong(_unit, "s, ms, us or ns"),
            },
            Subsample = Number(Text(_subsample) ?? "1") is >= 1 and <= MostSubsample and double step && step % 1 == 0
                ? (int)step
                : throw Wrong(_subsample, $"a whole number from 1 to {MostSubsample}"),
            Detector = parsed.GetValue(_detector),
            IgnoreEdits = parsed.GetValue(_ignoreEdits),
            From = from,
            To = Time(_to) is var to && to <= from ? throw Wrong(_to, "a time later than --from") : to,
        };

        string? Text(Option<string> option) => parsed.GetValue(option)?.Trim().ToLowerInvariant();

        static double? Number(string text) =>
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) ? number : null;

        TimeSpan? Time(Option<string> option) => Text(option) is { } text ? Durations.Parse(text, option.Name) : null;

        UsageException Wrong(Option<string> option, string expected) =>
            new($"{option.Name} takes {expected}, not '{parsed.GetValue(option)}'.");
    }
}
