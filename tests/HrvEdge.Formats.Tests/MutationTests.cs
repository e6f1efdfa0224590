using System.Text;
using HrvEdge.Analysis;
using HrvEdge.Formats.Beats;
using HrvEdge.Formats.Writing;

namespace HrvEdge.Formats.Tests;

/// <summary>
/// A damaged file is read or refused in a sentence. HRVEDGE_MUTATIONS sets the number of tries for each.
/// </summary>
public sealed class MutationTests
{
    private static readonly string[] Splices =
    [
        "",
        "0",
        "-1",
        "99999999",
        "99999999999999999999",
        "1e308",
        "1e-308",
        "NaN",
        ".",
        ",",
        "\"",
        "\n",
        "\t",
        " ",
        ":",
        "\0",
        "#",
    ];

    private static readonly Dictionary<string, Func<IEnumerable<string>>> Texts = new()
    {
        ["opensignals"] = () => Made.OpenSignals(i => i < 100),
        ["bioplux"] = () =>
            [
                "# bioPlux Text File Format",
                "# StartDateTime: 2014-6-4 14:19:59",
                "# SamplingFrequency: 250",
                "# SampledChannels: 1",
                "# SamplingResolution: 12",
                "# EndOfHeader",
                .. Few((i, v) => $"{i}\t0\t{v}"),
            ],
        ["table"] = () =>
            ["Study", "time [s];ecg [mV];ppg", .. Few((i, v) => $"{i / 250.0};{v},5;{(i % 4 == 0 ? v : "")}")],
        ["dates"] = () => ["date,ecg", .. Few((i, v) => $"2024-03-06 10:00:{i / 250.0:00.000}+01:00,{v}")],
        ["serial"] = () => ["fs=250", .. Few((i, v) => $"10:00:00.{4 * i:000} -> ECG:{v} IR={v}")],
        ["line"] = () => [string.Join(',', Made.Intervals)],
        ["apple"] = () =>
            ["Date,2021-12-17 12:58:58 +0800", "Sample Rate,512 hertz", "Unit,µV", .. Few((_, v) => $"{v}.5")],
        ["biosppy"] = () =>
            ["# Simple Text Format", "# Sampling Rate (Hz):= 250.00", "# Labels:= ECG", .. Few((_, v) => $"{v}")],
        ["bvp"] = () => ["1560279825.00", "64.000000", .. Few((_, v) => $"{v}")],
        ["ibi"] = () => ["1560279825.000000, IBI", .. Few((i, _) => $"{(i + 1 + (i / 9)) * 0.8:F2},0.8")],
        ["hrm"] = () => Made.PolarHrm(),
        ["logger"] = () =>
            ["timestamp, rr, blocker", .. Few((i, _) => $"{1_688_126_387_000 + (800 * (i | 1))},800,0")],
        ["times"] = () => Few((i, _) => $"{0.81 * i:F2}"),
        ["segments.hea"] = () => ["segments/3 1 250 3100", "r 1500", "~ 100", "r 1500"],
    };

    public static TheoryData<string> Files => [.. Texts.Keys, "r.hea", "r.dat", "r.qrs", "edf", "bdf", "hdf5"];

    [Theory(Timeout = 600_000)]
    [MemberData(nameof(Files))]
    public async Task No_damage_crashes_or_hangs_a_parser(string name)
    {
        using var folder = new TempFolder();
        using (
            BeatInput input = BeatInput.Open(
                folder.Write("source", string.Join('\n', Made.OpenSignals())),
                new InputOptions()))
        {
            Exporter.Write(input, folder.PathOf("r.hea"), null, overwrite: false, TextWriter.Null);
        }

        string path = folder.PathOf(name);
        byte[] whole = name switch
        {
            "edf" => Made.Edf("EDF+D", 2, 0, 1, 3),
            "bdf" => Made.Edf("BDF+C", 3, 0, 1),
            "hdf5" => Made.Hdf5(i => i < 300),
            _ => File.Exists(path) ? File.ReadAllBytes(path) : Encoding.UTF8.GetBytes(string.Join('\n', Texts[name]())),
        };
        int tries = int.TryParse(Environment.GetEnvironmentVariable("HRVEDGE_MUTATIONS"), out int asked) ? asked : 80;

        await Task.Run(() =>
        {
            for (int seed = 0; seed <= tries; seed++)
            {
                File.WriteAllBytes(path, seed == 0 ? whole : Mutate(whole, new Random(seed)));
                Exception? fault = Record.Exception(() =>
                {
                    using BeatInput input = BeatInput.Open(path, name == "bioplux" ? Opened.Ecg : new InputOptions());
                    input.Read(new BeatList(), cancellation: TestContext.Current.CancellationToken);
                });
                Assert.True(
                    fault is null
                        || (seed > 0 && fault is HrvEdgeException && !fault.Message.Any(char.IsControl)),
                    $"Seed {seed}: {fault}");
            }
        }, TestContext.Current.CancellationToken);
    }

    private static IEnumerable<string> Few(Func<int, int, string> row) => Made.Rows(row).Take(60);

    private static byte[] Mutate(byte[] whole, Random random)
    {
        List<byte> bytes = [.. whole];
        for (int changes = random.Next(1, 4); changes > 0 && bytes.Count > 0; changes--)
        {
            // Headers come first and have most to go wrong.
            int at = (int)(bytes.Count * Math.Pow(random.NextDouble(), 2));
            byte[] splice = Encoding.ASCII.GetBytes(Splices[random.Next(Splices.Length)]);
            int kind = random.Next(8);
            int removed = kind switch { 0 => bytes.Count, 1 or 2 => random.Next(12), 3 or 4 => splice.Length, _ => 1 };
            bytes.RemoveRange(at, Math.Min(removed, bytes.Count - at));
            bytes.InsertRange(at, kind switch { 0 => [], <= 4 => splice, _ => [(byte)random.Next(256)] });
        }

        return [.. bytes];
    }
}
