using System.CommandLine;
using System.Text.RegularExpressions;
using HrvEdge.Analysis;
using HrvEdge.Cli.Live;

namespace HrvEdge.Cli.Tests.Operations;

public sealed partial class ConfigurationTests : IDisposable
{
    private static readonly string Example = Path.Combine(TestData.RepositoryRoot, "packaging", "hrvedge.toml");

    private readonly TempFolder _folder = new();
    private readonly Dictionary<string, string> _environment = [];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_example_names_every_option_and_changes_nothing_as_it_stands()
    {
        Command run = RunCommand.Create(new Terminal(TextWriter.Null, TextWriter.Null));

        Assert.Equal(
            run.Options.Select(option => option.Name[2..]).Except(["config"]).Order(),
            ExampleLines().Select(line => line.Split(' ')[0]).Distinct().Order());
        Assert.Empty(Configuration.ConfigFile.Read(Example));
    }

    [Fact]
    public void Each_line_of_the_example_can_be_switched_on()
    {
        _environment["HRVEDGE_PASSWORD"] = "right horse";

        // The files that it names are the user's to make.
        Assert.All(ExampleLines().Where(line => !line.Contains("-file =")), line => Read(line));
    }

    [Fact]
    public void A_flag_overrides_the_environment_which_overrides_the_file()
    {
        _environment["HRVEDGE_SPEED"] = "20";
        _environment["HRVEDGE_DEVICE_ID"] = "from-environment";
        _environment["HRVEDGE_NO_WAVE"] = "false";

        RunOptions options = Read(
            "duration = 90\nspeed = 2.5\ndevice-id = 'from-file'\nno-wave = true\nhome-assistant = true",
            "--device-id", "from-flag");

        Assert.Equal(
            (TimeSpan.FromSeconds(90), 20.0, "from-flag", true, true),
            (options.SourceOptions.Duration, options.SourceOptions.Speed, $"{options.Device}", options.Wave,
                options.Mqtt.Publishing.HomeAssistant));
    }

    [Fact]
    public void A_list_is_an_array_or_has_semicolons()
    {
        AnalysisSettings expected = AnalysisSettings.Default.With("spectrum", "lomb").With("detrend", "linear");

        Assert.Equal(expected, Read("set = ['spectrum=lomb', 'detrend=linear']").Settings);
        _environment["HRVEDGE_SET"] = "spectrum=lomb;detrend=linear";
        Assert.Equal(expected, Read("set = 'correct=none'").Settings);
    }

    [Fact]
    public void A_broker_and_a_port_to_listen_on_override_each_other()
    {
        Assert.Null(Read("broker = '127.0.0.1:1'", "--listen", "0").Mqtt.Broker);
        Assert.Equal(1, Read("listen = 0", "--broker", "127.0.0.1:1").Mqtt.Broker!.Port);
    }

    [Fact]
    public void A_password_comes_from_a_file_beside_the_configuration_or_from_the_environment()
    {
        string file = _folder.Write("secret", "from file \r\nsecond line");

        Assert.Equal("from file ", Read("password-file = 'secret'").Mqtt.Login.Password);
        _environment["HRVEDGE_PASSWORD"] = "from environment";
        Assert.Equal("from environment", Read("password-file = 'secret'").Mqtt.Login.Password);
        Assert.Equal("from file ", Read("", "--password-file", file).Mqtt.Login.Password);
    }

    [Fact]
    public void A_folder_in_the_file_is_found_from_the_file_or_from_home()
    {
        string home = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile);

        Assert.Equal(_folder.PathOf("hrv"), Read("data-dir = 'hrv'").Store.Folder);
        Assert.Equal($"{home.TrimEnd('/')}/hrv", Read("data-dir = '~/hrv'").Store.Folder!.Replace("//", "/"));
    }

    [Fact]
    public void Stray_variables_and_plain_text_over_a_network_get_a_warning()
    {
        _environment["HRVEDGE_DATA"] = "for the tests";
        Assert.Empty(Read("broker = 'localhost'").Warnings);

        _environment["HRVEDGE_BORKER"] = "x";
        _environment["HRVEDGE_PASSWORD"] = "right horse";
        Assert.Collection(
            Read("listen = '0.0.0.0'").Warnings,
            note => Assert.Equal("HRVEDGE_BORKER is ignored; did you mean HRVEDGE_BROKER?", note),
            note => Assert.StartsWith("Without TLS", note));
    }

    [Theory]
    [InlineData("borker = 'x'", "there is no key 'borker'; did you mean 'broker'?")]
    [InlineData("Device_ID = 'x'", "did you mean 'device-id'?")]
    [InlineData("sample-rate = 250", "did you mean 'rate'?")]
    [InlineData("password = 'hunter2'", "did you mean 'password-file'?")]
    [InlineData("zzz = 1", "'hrvedge run --help' lists")]
    [InlineData("password = hunter2", "this is not TOML")]
    [InlineData("broker = 'mqtt://me:hunter2@host'", "cannot hold a user name or password")]
    [InlineData("[mqtt]", "no [sections]")]
    [InlineData("mqtt.broker = 'x'", "no key has a dot")]
    [InlineData("duration = 2", "a second time")]
    [InlineData("rate = 'fast'", "--rate takes")]
    [InlineData("rate = [1, 2]", "one value")]
    [InlineData("rate = 2026-01-01", "needs some text")]
    [InlineData("no-wave = 'maybe'", "true or false")]
    [InlineData("preset = 'best'", "no preset")]
    [InlineData("listen = '10.1:80'", "--listen takes")]
    public void A_wrong_line_is_named_with_its_cure(string line, string cure)
    {
        string message = Assert.Throws<UsageException>(() => Read($"# Bed 1\nduration = 1\n{line}\n")).Message;

        Assert.StartsWith($"{_folder.PathOf("run.toml")}, line 3: ", message);
        Assert.Contains(cure, message);
        Assert.DoesNotContain("hunter2", message);
    }

    [Fact]
    public void Damaged_files_get_a_sentence_and_never_a_crash()
    {
        var random = new Random(7);
        string sound = string.Join('\n', ExampleLines().Where(line => !line.Contains("-file =")));
        for (int round = 0; round < 300; round++)
        {
            string text = sound.Remove(random.Next(sound.Length - 3), random.Next(3))
                .Insert(random.Next(sound.Length - 3), $"{"\"'[]{}=.,#\\\n\0é"[random.Next(14)]}");
            Assert.True(Record.Exception(() => Read(text)) is null or HrvEdgeException, text);
        }

        Assert.Throws<UsageException>(() => Read($"set = {new string('[', 200_000)}"));
    }

    private static IEnumerable<string> ExampleLines() =>
        File.ReadLines(Example).Where(line => CommentedKey().IsMatch(line)).Select(line => line[1..]);

    [GeneratedRegex("^#[a-z-]+ = ")]
    private static partial Regex CommentedKey();

    private RunOptions Read(string toml, params string[] flags)
    {
        var command = new Command("run");
        var arguments = new RunArguments(command, _environment);
        return arguments.Read(command.Parse(["--config", _folder.Write("run.toml", toml), .. flags]));
    }
}
