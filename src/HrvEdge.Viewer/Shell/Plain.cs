using HrvEdge.Analysis;

namespace HrvEdge.Viewer.Shell;

/// <summary>Faults and notes as the window words them.</summary>
internal static class Plain
{
    // The libraries name the command line's options, and here those are fields.
    private static readonly (string Option, string Field)[] Fields =
    [
        ("; --ignore-edits leaves them out", ""),
        (", or give --ignore-edits", ""),
        (", or give --force to replace it", ""),
        ("leave --signal out", "set “Signal” to Automatic"),
        ("give --signal ecg or --signal ppg", "choose that under “Signal”"),
        ("--channel chooses among", "the file has"),
        ("--signal rr", "the signal “Intervals”"),
        ("--signal", "“Signal”"),
        ("--channel", "“Channel”"),
        ("--rate", "“Rate”"),
        ("--from", "“From”"),
        ("--unit", "“Unit”"),
        ("--detector", "“Detector”"),
    ];

    public static string Of(string sentence) =>
        Fields.Aggregate(sentence, (text, pair) => text.Replace(pair.Option, pair.Field));

    public static string Of(Exception fault) => fault switch
    {
        HrvEdgeException or IOException or UnauthorizedAccessException => Of(fault.Message),
        OutOfMemoryException => "There is not enough memory for this; export a part of the recording, and open that.",
        _ => $"The viewer met a fault of its own; save your work. {fault.GetType().Name}: {fault.Message}",
    };
}
