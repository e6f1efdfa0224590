using System.Text;
using HrvEdge.Analysis;
using HrvEdge.Core;
using HrvEdge.Formats.Waveforms;
using HrvEdge.Formats.Writing;
using static System.FormattableString;

namespace HrvEdge.Formats.Wfdb;

/// <summary>Writes a WFDB record: its annotations, its samples if there are any, and its header.</summary>
internal static class WfdbWriter
{
    // The tick of a record that has beats only.
    private const double BeatsOnlyHertz = 10_000;

    /// <summary>The header comes last, so that a record cannot be found before it is whole.</summary>
    public static string[] PathsOf(string header, bool hasWaveform)
    {
        string record = header.EndsWith(".hea", StringComparison.Ordinal) ? header[..^4] : header;
        return
            Path.GetFileName(record) is [_, ..] name
            && name.All(c => char.IsAsciiLetterOrDigit(c) || c is '_' or '-')
            ? hasWaveform
                ? [record + ".qrs", record + ".dat", record + ".hea"]
                : [record + ".qrs", record + ".hea"]
            : throw new UsageException(
                $"A WFDB record's name has only letters, digits, _ and -, so '{header}' will not do.");
    }

    public static void Write(Export export, string name, OutputFiles files)
    {
        double hertz = export.Hertz ?? BeatsOnlyHertz;
        WriteAnnotations(export, hertz, files[0]);
        string start = Invariant($"{export.StartTime: HH:mm:ss.fff dd/MM/yyyy}");
        string header = Invariant($"{name} {(export.HasWaveform ? 1 : 0)} {hertz:0.######} {export.Length}{start}\n")
            + (export.HasWaveform ? $"{name}.dat {WriteSamples(export, files[1])}\n" : "");
        files[export.HasWaveform ? 2 : 1].Write(Encoding.ASCII.GetBytes(header));
    }

    // Gives the rest of the signal's line in the header.
    private static string WriteSamples(Export export, Stream output)
    {
        (int least, int most) = export.Range();
        int bits = least > short.MinValue && most <= short.MaxValue ? 16 : 32;
        int missing = WfdbStorage.Of(bits)!.Value.MissingValue;
        int? first = null;
        int sum = 0;
        using var writer = new BinaryWriter(output, Encoding.ASCII, leaveOpen: true);
        foreach (int sample in export.Samples())
        {
            int stored = sample == SampleBlock.NoValue ? missing : sample;
            (first, sum) = (first ?? stored, sum + stored);
            writer.Write((short)stored);
            if (bits == 32)
            {
                writer.Write((short)(stored >> 16));
            }
        }

        string unit = export.MillivoltsPerCount is null ? "NU" : "mV";
        return Invariant($"{bits} {1 / export.MillivoltsPerCount ?? 1:G10}({export.Channel.Baseline})/{unit} {bits} 0 ")
            + Invariant($"{first ?? 0} {(short)sum} 0 {export.Label}");
    }

    private static void WriteAnnotations(Export export, double hertz, Stream output)
    {
        using var writer = new BinaryWriter(output, Encoding.ASCII, leaveOpen: true);
        long last = 0;
        foreach ((int i, Beat beat) in export.Beats.Index())
        {
            if (beat.IntervalUs == 0 && i > 0)
            {
                // A signal that turns unreadable, and then clean again, is how WFDB marks a gap.
                Word(Annotation.Noise, 0);
                Word(WfdbAnnotations.Sub, (byte)(Annotation.Unreadable & 0xFF));
                At(beat, Annotation.Noise);
            }

            At(beat, beat.Label == BeatLabel.Normal ? Annotation.Normal
                : beat.Label == BeatLabel.Doubtful ? Annotation.Unclassified
                : beat.Reason == BeatReason.Shape ? Annotation.Ventricular
                : Annotation.Supraventricular);
        }

        Word(0, 0);

        void At(Beat beat, int code)
        {
            long step = (long)Math.Round(export.SecondsOf(beat) * hertz) - last;
            last += step;
            while (step >= 1 << WfdbAnnotations.ValueBits)
            {
                int skipped = (int)Math.Min(step, int.MaxValue);
                Word(WfdbAnnotations.Skip, 0);
                writer.Write((short)(skipped >> 16));
                writer.Write((short)skipped);
                step -= skipped;
            }

            Word(code, (int)step);
        }

        void Word(int code, int value) => writer.Write((ushort)((code << WfdbAnnotations.ValueBits) | value));
    }
}
