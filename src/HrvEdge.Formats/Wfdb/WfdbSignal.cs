using System.Globalization;

namespace HrvEdge.Formats.Wfdb;

/// <summary>One signal line of a WFDB header.</summary>
internal sealed record WfdbSignal
{
    public required string File { get; init; }

    public required int Format { get; init; }

    public required int SamplesPerFrame { get; init; }

    /// <summary>How many frames in the file come before this signal's first sample.</summary>
    public required int Skew { get; init; }

    public required int ByteOffset { get; init; }

    /// <summary>Counts per unit; 0 if the signal is not calibrated.</summary>
    public required double Gain { get; init; }

    public required int Baseline { get; init; }

    public required string Unit { get; init; }

    /// <summary>Where a signal stored as differences starts.</summary>
    public required int FirstValue { get; init; }

    /// <summary>The low 16 bits of the sum of the samples; 0 if not given.</summary>
    public required short Checksum { get; init; }

    public required string Description { get; init; }

    /// <summary>
    /// Reads <c>file format[xN][:skew][+offset] gain[(baseline)][/unit] bits zero first sum block name</c>.
    /// </summary>
    public static WfdbSignal Parse(string[] words)
    {
        string storage = words.Length >= 2 ? words[1] : throw new FormatException();
        string[] gainAndUnit = words.Length > 2 ? words[2].Split('/', 2) : ["0"];
        string[] gainAndBaseline = gainAndUnit[0].Split('(', ')');
        int zero = words.Length > 4 ? Signed(words[4]) : 0;
        return new WfdbSignal
        {
            File = WfdbHeader.FileName(words[0]),
            Format = WfdbHeader.Whole(storage.Split('x', ':', '+')[0]),
            SamplesPerFrame = Math.Max(1, After('x')),
            Skew = After(':'),
            ByteOffset = After('+'),
            Gain = WfdbHeader.Real(gainAndBaseline[0]),
            Baseline = gainAndBaseline.Length > 1 ? Signed(gainAndBaseline[1]) : zero,
            Unit = gainAndUnit.Length > 1 ? gainAndUnit[1] : "mV",
            FirstValue = words.Length > 5 ? Signed(words[5]) : zero,
            Checksum = words.Length > 6 ? (short)Signed(words[6]) : default,
            Description = Printable.Of(string.Join(' ', words.Skip(8))),
        };

        int After(char mark) =>
            storage.Split(mark) is [_, string rest] ? WfdbHeader.Whole(rest.Split('x', ':', '+')[0]) : 0;
    }

    private static int Signed(string text) =>
        int.Parse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture);
}
