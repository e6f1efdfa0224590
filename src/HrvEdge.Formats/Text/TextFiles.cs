using HrvEdge.Formats.Text.Dialects;
using HrvEdge.Formats.Text.Tables;
using HrvEdge.Formats.Waveforms;

namespace HrvEdge.Formats.Text;

/// <summary>Opens a text file as beats if it holds them, and else as a waveform.</summary>
internal static class TextFiles
{
    public static InputFile? TryOpen(FileBytes bytes, InputOptions options)
    {
        if (LineReader.EncodingOf(bytes.Head) is null)
        {
            return null;
        }

        TextSample sample = TextSample.Read(bytes);
        Dialect dialect = Dialect.Of(bytes, sample);
        bool isWaveform = options.Kind is not null || dialect.IsChannel is not null;
        var table = new TextTable(bytes, sample, dialect, isWaveform);
        var roles = new ColumnRoles(table);
        double? statedHertz = dialect.RateHz ?? table.Preamble.Select(RateIn).FirstOrDefault(hertz => hertz > 0);
        InputFile? beats = isWaveform ? null : new BeatColumns(table, roles, options).TryRead(statedHertz);
        return beats ?? new TextWaveform(table, roles, statedHertz, options);
    }

    // A line such as "Sampling rate: 250 Hz" or "fs=250", and not "Notch filter: 50 Hz".
    private static double? RateIn(string line)
    {
        string[] words = ChannelNames.Words(line);
        string? key = Array.Find(words, word =>
            word is "fs" or "srate" or "sfreq" or "samplerate" or "samplingrate" or "samplingfrequency"
            || (word is "sampling" or "sample" && ChannelNames.AnyIn(words, " rate frequency freq ")));
        return key is null
            ? null
            : Numbers.FirstIn(line.AsSpan(Math.Max(0, line.IndexOf(key, StringComparison.OrdinalIgnoreCase))))
                * (words.Contains("khz") ? 1000 : 1);
    }
}
