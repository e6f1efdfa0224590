using System.Globalization;
using System.Text;
using HrvEdge.Formats.Beats;

namespace HrvEdge.Formats.Text;

/// <summary>Opens a plain list of intervals.</summary>
internal static class TextFiles
{
    public static InputFile Open(FileBytes bytes, InputOptions options)
    {
        double[] values = [.. Encoding.UTF8.GetString(bytes.Read(0, Limits.HeaderBytes))
            .Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
            .Select(word => double.TryParse(word, CultureInfo.InvariantCulture, out double value)
                ? value
                : throw bytes.Fault("It is neither a WFDB file nor a list of intervals."))];
        double unit = options.UnitSeconds ?? (values.DefaultIfEmpty().Average() > 10 ? 0.001 : 1);
        var file = new BeatFile(bytes, "interval list");
        file.Add(0);
        Array.ForEach(values, value => file.Add(file.LastSeconds + (value * unit)));
        return file;
    }
}
