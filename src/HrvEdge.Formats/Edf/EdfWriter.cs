using System.Globalization;
using System.Text;
using HrvEdge.Analysis.Signals;
using HrvEdge.Core;
using HrvEdge.Formats.Waveforms;
using HrvEdge.Formats.Writing;

namespace HrvEdge.Formats.Edf;

/// <summary>Writes a channel as continuous EDF+, with an annotation for each beat and each gap.</summary>
internal static class EdfWriter
{
    public static void Write(Export export, Stream output)
    {
        // Records last about a second: at a fractional rate their length makes up the difference.
        double hertz = export.Channel.Rate.Hertz;
        int recordSamples = (int)Math.Round(hertz);
        double recordSeconds = double.Parse(EdfHeader.Short(recordSamples / hertz), CultureInfo.InvariantCulture);
        long records = Math.Max(1, (export.Length + recordSamples - 1) / recordSamples);

        (int least, int most) = export.Range();
        int divisor = ((most - least) / (2 * short.MaxValue)) + 1;
        int middle = (int)(((long)least + most) / 2);
        if (divisor > 1)
        {
            export.Notes.Add($"EDF holds 16 bits, so the samples are {divisor} times coarser; WFDB and CSV keep them all.");
        }

        ILookup<long, string> events = Events(export, records * recordSamples)
            .ToLookup(e => Math.Min(records - 1, (long)(e.Seconds / recordSeconds)), e => e.Text);
        int textBytes = Onset(records * recordSeconds).Length + 12 + events.Select(texts => texts.Sum(text => text.Length)).DefaultIfEmpty().Max();
        output.Write(new EdfHeader
        {
            Signals =
            [
                SignalOf(export, middle, divisor, recordSamples),
                new EdfSignal(EdfSignal.AnnotationsLabel, "", (-1, 1), (short.MinValue, short.MaxValue), textBytes / 2),
            ],
            Records = records,
            RecordSeconds = recordSeconds,
            StartTime = export.StartTime,
        }.ToBytes());

        using var writer = new BinaryWriter(output, Encoding.ASCII, leaveOpen: true);
        using IEnumerator<int> samples = export.Samples().GetEnumerator();
        for (long record = 0; record < records; record++)
        {
            for (int i = 0; i < recordSamples; i++)
            {
                writer.Write(samples.MoveNext() && samples.Current != SampleBlock.NoValue
                    ? (short)Math.Clamp(Math.Round((double)(samples.Current - middle) / divisor), -short.MaxValue, short.MaxValue)
                    : short.MinValue);
            }

            string text = $"{Onset(record * recordSeconds)}\u0014\u0014\0{string.Concat(events[record])}";
            writer.Write(Encoding.ASCII.GetBytes(text.PadRight(textBytes / 2 * 2, '\0')));
        }
    }

    private static EdfSignal SignalOf(Export export, int middle, int divisor, int samples)
    {
        // Microvolts make the most of the eight characters that a limit may have.
        double? microvolts = export.MillivoltsPerCount * 1000;
        bool isVoltage = Math.Abs((microvolts ?? 0) * divisor) is > 1e-4 and < 30 && Math.Abs(Physical(0, microvolts)) < 1e6;
        microvolts = isVoltage ? microvolts : null;
        double offset = Math.Abs(Physical(0, microvolts)) < 1e6 ? 0 : Physical(0, microvolts);
        return new EdfSignal(
            export.Label,
            isVoltage ? "uV" : "counts",
            (Physical(short.MinValue, microvolts) - offset, Physical(short.MaxValue, microvolts) - offset),
            (short.MinValue, short.MaxValue),
            samples);

        double Physical(int digital, double? scale) => (((double)digital * divisor) + middle - export.Channel.Baseline) * (scale ?? 1);
    }

    private static IEnumerable<(double Seconds, string Text)> Events(Export export, long paddedLength)
    {
        double hertz = export.Channel.Rate.Hertz;
        long index = 0;
        foreach (SampleBlock block in export.Blocks().Append(SampleBlock.Gap(paddedLength - export.Length)))
        {
            if (block.Missing > 0)
            {
                yield return (index / hertz, $"{Onset(index / hertz)}\u0015{Onset(block.Missing / hertz)[1..]}\u0014No signal\u0014\0");
            }

            index += block.Length;
        }

        foreach (Beat beat in export.Beats)
        {
            yield return (export.SecondsOf(beat), $"{Onset(export.SecondsOf(beat))}\u0014{beat.Label.Name()} beat\u0014\0");
        }
    }

    private static string Onset(double seconds) => seconds.ToString("+0.######", CultureInfo.InvariantCulture);
}
