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
    private static readonly (double, double) Digital = (short.MinValue, short.MaxValue);

    public static void Write(Export export, Stream output)
    {
        // Records last about a second: at a fractional rate their length makes up the difference.
        double hertz = export.Channel.Hertz;
        int recordSamples = (int)Math.Round(hertz);
        double recordSeconds = double.Parse(EdfHeader.Short(recordSamples / hertz), CultureInfo.InvariantCulture);
        long records = Math.Max(1, (export.Length + recordSamples - 1) / recordSamples);

        (int least, int most) = export.Range();
        int divisor = ((most - least) / (2 * short.MaxValue)) + 1;
        int middle = (int)(((long)least + most) / 2);
        if (divisor > 1)
        {
            export.Notes.Add(
                $"EDF holds 16 bits, so the samples are {divisor} times coarser; WFDB and CSV keep them all.");
        }

        ILookup<long, string> events = Events(export, records * recordSamples)
            .ToLookup(e => Math.Min(records - 1, (long)(e.Seconds / recordSeconds)), e => e.Text);

        // Each record's annotations start with its own time, which has up to six decimals and three marks.
        int mostEventBytes = events.Select(texts => texts.Sum(text => text.Length)).DefaultIfEmpty().Max();
        int textBytes = Onset(records * recordSeconds).Length + 12 + mostEventBytes;
        output.Write(new EdfHeader
        {
            Signals =
            [
                SignalOf(export, middle, divisor, recordSamples),
                new EdfSignal(EdfSignal.AnnotationsLabel, "", (-1, 1), Digital, textBytes / 2),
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
                int sample = samples.MoveNext() ? samples.Current : SampleBlock.NoValue;
                double count = Math.Clamp(((double)sample - middle) / divisor, -short.MaxValue, short.MaxValue);
                writer.Write(sample == SampleBlock.NoValue ? short.MinValue : (short)Math.Round(count));
            }

            string text = $"{Onset(record * recordSeconds)}\u0014\u0014\0{string.Concat(events[record])}";
            writer.Write(Encoding.ASCII.GetBytes(text.PadRight(textBytes / 2 * 2, '\0')));
        }
    }

    private static EdfSignal SignalOf(Export export, int middle, int divisor, int samples)
    {
        // A limit has eight characters, so the unit is the smallest in which both fit with digits to spare.
        double least = ((double)short.MinValue * divisor) + middle - export.Channel.Baseline;
        double most = least + ((double)ushort.MaxValue * divisor);
        (string, double?)[] units =
            [("uV", export.MillivoltsPerCount * 1000), ("mV", export.MillivoltsPerCount), ("counts", 1)];
        foreach ((string unit, double? size) in units)
        {
            if (size is double scale && Math.Abs(scale) * Math.Max(-least, most) < 1e6
                && Math.Abs(scale * (most - least)) > 1)
            {
                return new EdfSignal(export.Label, unit, (least * scale, most * scale), Digital, samples);
            }
        }

        return new EdfSignal(export.Label, "steps", Digital, Digital, samples);
    }

    private static IEnumerable<(double Seconds, string Text)> Events(Export export, long paddedLength)
    {
        double hertz = export.Channel.Hertz;
        long index = 0;
        foreach (SampleBlock block in export.Blocks().Append(SampleBlock.Gap(paddedLength - export.Length)))
        {
            if (block.Missing > 0)
            {
                yield return (
                    index / hertz,
                    $"{Onset(index / hertz)}\u0015{Onset(block.Missing / hertz)[1..]}\u0014No signal\u0014\0");
            }

            index += block.Length;
        }

        foreach (Beat beat in export.Beats)
        {
            yield return (
                export.SecondsOf(beat),
                $"{Onset(export.SecondsOf(beat))}\u0014{beat.Label.Name()} beat\u0014\0");
        }
    }

    private static string Onset(double seconds) => seconds.ToString("+0.######", CultureInfo.InvariantCulture);
}
