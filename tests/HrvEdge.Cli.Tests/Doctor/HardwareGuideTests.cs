using System.CommandLine;
using System.Text.RegularExpressions;
using HrvEdge.Cli.Live;
using HrvEdge.Devices;
using HrvEdge.Devices.Links;
using HrvEdge.Emulators;
using HrvEdge.Node;

namespace HrvEdge.Cli.Tests.Doctor;

public partial class HardwareGuideTests
{
    private static readonly string Folder = Path.Combine(TestData.RepositoryRoot, "hardware");

    // The Raspberry Pi's header from pin 1 on: a GPIO number, a supply, or G for ground.
    private static readonly string[] Header =
        "3.3V 5V 2 5V 3 G 4 14 G 15 17 18 27 G 22 23 3.3V 24 10 G 9 25 11 8 G 7 0 1 5 G 6 12 13 G 19 16 26 20 G 21"
            .Split(' ');

    public static TheoryData<string> Configurations =>
        [.. Directory.GetFiles(Path.Combine(Folder, "config")).Select(path => Path.GetFileNameWithoutExtension(path))];

    [Theory]
    [MemberData(nameof(Configurations))]
    public void Each_configuration_loads_and_gives_a_heart_rate_from_its_emulator(string name)
    {
        var command = new Command("run");
        var arguments = new RunArguments(command);
        RunOptions options =
            arguments.Read(command.Parse(["--config", Path.Combine(Folder, "config", $"{name}.toml")]));
        string page = Assert.Single(Pages(), text => text.Contains($"(config/{name}.toml)"));
        page += name == "ecg-and-pulse" ? File.ReadAllText(Path.Combine(Folder, "ads1115.md")) : "";

        // One at a time, since an emulated clock cannot serve two threads.
        foreach (string spec in Sources.Split(options.Source))
        {
            using var pi = new FakePi();

            Assert.EndsWith(
                "0 failures, 0 warnings.\n", pi.Examine(options with { Source = spec }, Emulator(spec)).Output);
            Assert.All(Sources.WiringOf(spec)?.Pins ?? [], pin =>
            {
                string label = pin.Name switch { "ready" => "(ALRT|DRDY)", "lo-plus" => @"LO\+", _ => "LO-" };
                Assert.Matches($@"\| {label} \| GPIO {pin.Number} \|", page);
            });
        }
    }

    [Fact]
    public void Each_pin_is_where_the_table_and_its_drawing_say()
    {
        Match[] tables = [.. Pages().SelectMany(page => TableAndDrawing().Matches(page))];

        Assert.Equal(Directory.GetFiles(Path.Combine(Folder, "wiring")).Length, tables.Length);
        Assert.All(tables, table =>
        {
            string drawing = File.ReadAllText(Path.Combine(Folder, table.Groups["drawing"].Value));
            string[][] rows =
                [.. table.Groups["row"].Captures.Select(row => row.Value.Split('|', StringSplitOptions.TrimEntries))];
            Assert.All(rows, row => Assert.Contains($">{row[2]}</text>", drawing));
            Assert.All(rows.Where(row => row[4] != ""), row =>
            {
                string signal = row[3].Split(',')[0].Replace("GPIO", "").Replace("Ground", "G").Replace(" ", "");
                Assert.Equal(Header[int.Parse(row[4], null) - 1], signal);
                Assert.Matches($">{Regex.Escape(row[2])}</text>\n.*>to pin {row[4]}<", drawing);
            });
        });
    }

    private static IEnumerable<string> Pages() => Directory.GetFiles(Folder, "*.md").Select(File.ReadAllText);

    private static SourceOptions Emulator(string spec)
    {
        var board = new Board();
        double Level(int input, double seconds) => FakePi.Heart.Code(input, seconds, 12)!.Value / 4096.0;
        SourceOptions Link(IByteLink device) => board.Options with { OpenLink = _ => device };
        return spec.Split(':')[0] switch
        {
            "ads1115" => new Ads1115Emulator(board, (input, t) => 3.3 * Level(input, t)).Options,
            "ads1292r" => new Ads1292REmulator(board, (_, t) => 0.003 * Level(0, t)).Options,
            "max30102" => new Max30102Emulator(board, (_, t) => 300 - (10 * Level(1, t))).Options,
            "mcp3208" => Mcp3x08Emulator.Attach(board.Options, 12, FakePi.Heart),
            "bioplux" => Link(new BioPluxEmulator(FakePi.Heart, board)),
            "bitalino" => Link(new BitalinoEmulator(FakePi.Heart, board)),
            "opensignals" => Link(new OpenSignalsEmulator(FakePi.Heart, board, 500)),
            _ when spec.Contains("serial0") => Link(new NodeEmulator(FakePi.Heart, board, NodeMode.Raw, 250)),
            _ => Link(new ArduinoEmulator(FakePi.Heart, board, 250) { Print = codes => $"{codes[0]}" }),
        };
    }

    [GeneratedRegex(@"\| Part \| Pin .*\n.*\n(?<row>\|.*\n)+\n!\[.*\]\((?<drawing>.*)\)")]
    private static partial Regex TableAndDrawing();
}
