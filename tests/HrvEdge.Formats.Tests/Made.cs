using System.Text;
using HrvEdge.Core;
using HrvEdge.Devices.Simulation;
using PureHDF;

namespace HrvEdge.Formats.Tests;

/// <summary>Files as their formats lay them out, around the simulated heart.</summary>
internal static class Made
{
    public static readonly int[] Intervals = [812, 790, 1012, 995, 843, 801, 779, 820, 866, 901, 874, 830];

    private static readonly SimulatedHeart Heart = new(new HeartOptions { BeatsPerMinute = 66 });

    /// <summary>Six seconds at 250 Hz, as a 10-bit converter gives them.</summary>
    public static int[] Ecg { get; } = TenBits(Heart.Samples(SignalKind.Ecg, 250, 6));

    public static int[] Ppg { get; } = TenBits(Heart.Samples(SignalKind.Ppg, 250, 6));

    public static double[] EcgValues => Array.ConvertAll(Ecg, sample => (double)sample);

    public static IEnumerable<string> Rows(Func<int, int, string> row) => Ecg.Select((sample, i) => row(i, sample));

    public static string[] OpenSignals(Func<int, bool>? keep = null) =>
        [
            "# OpenSignals Text File Format. Version 1",
            """# {"AA": {"position": 0, "device": "bitalino_rev", "sampling rate": 250, """
                + """ "date": "2024-3-6", "time": "8:5:6.5", """
                + """ "resolution": [4, 1, 1, 1, 1, 10, 10], "channels": [1, 2], "sensor": ["EMGBITREV", "ECGBIT"], """
                + """ "label": ["A1", "A2"], "column": ["nSeq", "I1", "I2", "O1", "O2", "A1", "A2"]}}""",
            "# EndOfHeader",
            .. Rows((i, ecg) => $"{i % 16}\t0\t0\t0\t0\t{Ppg[i]}\t{ecg}\t").Where((_, i) => keep?.Invoke(i) ?? true),
        ];

    public static string[] PolarHrm(int interval = 238) =>
    [
        "[Params]", "Version=106", "Date=20240306", "StartTime=08:50:31.0", $"Interval={interval}", "", "[IntTimes]",
        "00:03:05.0\t84\t52\t72\t100", "0\t0\t0", "", "[HRZones]", "180", "162", "", "[HRData]",
        .. Intervals.Select(ms => $"{ms}"),
    ];

    /// <summary>
    /// An ECG at 250 Hz and a pulse rate at 1 Hz, in records of a second that start at the given times.
    /// </summary>
    public static byte[] Edf(string variant, int bytes, params double[] onsets)
    {
        int limit = (1 << ((8 * bytes) - 1)) - 1;
        string[][] fields =
        [
            ["Pulse", "ECG II", variant[0] + "DF Annotations"],
            ["", "", ""],
            ["bpm", "mV", ""],
            ["0", $"{-limit}", "-1"],
            ["255", $"{limit}", "1"],
            ["0", $"{-limit}", "-32768"],
            ["255", $"{limit}", "32767"],
            ["", "", ""],
            ["1", "250", "10"],
            ["", "", ""],
        ];
        int[] widths = [16, 80, 8, 8, 8, 8, 8, 80, 8, 32];
        string header = $"{(bytes == 3 ? "\u00FFBIOSEMI" : "0"),-8}{"X X X X",-80}{"Startdate 06-MAR-2024 X X X",-80}"
            + $"06.03.2408.05.06{1024,-8}{variant,-44}{onsets.Length,-8}{1,-8}{3,-4}"
            + string.Concat(fields.SelectMany((row, i) => row.Select(field => field.PadRight(widths[i]))));
        return
        [
            .. Encoding.Latin1.GetBytes(header),
            .. onsets.SelectMany(
                (onset, record) =>
                    Ecg.Skip(250 * record)
                        .Take(250)
                        .Select(sample => sample - 512)
                        .Prepend(66)
                        .SelectMany(sample => BitConverter.GetBytes(sample).Take(bytes))
                        .Concat(Encoding.ASCII.GetBytes($"+{onset}\u0014\u0014".PadRight(10 * bytes, '\0')))),
        ];
    }

    public static byte[] Hdf5(Func<int, bool>? keep = null)
    {
        int[] rows = [.. Enumerable.Range(0, Ecg.Length).Where(keep ?? (_ => true))];
        var file = new H5File
        {
            ["AA"] = new H5Group
            {
                ["raw"] = new H5Group
                {
                    ["nSeq"] = new H5Dataset(
                        Array.ConvertAll(rows, i => (ushort)i),
                        fileDims: [(ulong)rows.Length, 1]),
                    ["channel_2"] = new H5Dataset(
                        Array.ConvertAll(rows, i => (uint)Ecg[i]),
                        [256, 1],
                        fileDims: [(ulong)rows.Length, 1])
                    {
                        Attributes = new() { ["label"] = "CH2", ["sensor"] = "ECG" },
                    },
                },
                Attributes = new()
                {
                    ["sampling rate"] = 250L,
                    ["device"] = "bitalino",
                    ["resolution"] = new[] { 4, 1, 10 },
                },
            },
        };
        using var stream = new MemoryStream();
        file.Write(stream);
        return stream.ToArray();
    }

    private static int[] TenBits(int[] samples)
    {
        (int least, int most) = (samples.Min(), samples.Max());
        return Array.ConvertAll(samples, sample => 400 + (int)(500L * (sample - least) / (most - least)));
    }
}
