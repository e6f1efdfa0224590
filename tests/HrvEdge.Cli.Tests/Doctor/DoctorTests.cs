using HrvEdge.Analysis;
using HrvEdge.Cli.Live;
using HrvEdge.Devices;
using HrvEdge.Emulators;
using HrvEdge.Node;
using HrvEdge.Recording;
using HrvEdge.Telemetry.Links;
using HrvEdge.Testing.Mqtt;

namespace HrvEdge.Cli.Tests.Doctor;

public sealed class DoctorTests : IDisposable
{
    private const string Hub = "bitalino:00:07:80:4D:2E:76";

    private readonly FakePi _pi = new();

    public void Dispose() => _pi.Dispose();

    [Fact]
    public void A_healthy_set_up_passes_and_its_true_rate_is_measured()
    {
        var chip = new Ads1115Emulator(new Board(), (input, t) => FakePi.Heart.Code(input, t, 12)!.Value / 2048.0)
        {
            Pace = 1.03,
        };
        CliRun run = _pi.Examine("ads1115:ready=17", chip.Options);

        Assert.Equal(
            ["system", "clock", "disk", "broker", "safety", "i2c", "gpio", "sensor", "rate", "ecg", "failures,"],
            run.Output.TrimEnd().Split('\n').Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries)[1]));
        Assert.Contains("Raspberry Pi 5 Model B, Debian 13.", run.Output);
        Assert.Matches(@"ok +rate +257\.[45]\d Hz measured for 250 Hz", run.Output);
        Assert.Matches("ok +ecg +3[45] beats on input A0, (69|70|71) a minute", run.Output);
        Assert.EndsWith("0 failures, 0 warnings.\n", run.Output);
        Assert.Equal(0, run.ExitCode);
        Assert.False(Path.Exists(_pi.DataFolder));
    }

    [Theory]
    [InlineData("max30102", "/dev/i2c-1", "FAIL +i2c .*do_i2c 0")]
    [InlineData("max30102", "/dev/i2c-1|/boot/firmware/config.txt=#dtparam=i2c_arm=on\ndtparam=spi=on", "do_i2c 0")]
    [InlineData("max30102", "/dev/i2c-1|/boot/firmware/config.txt=dtparam=audio=on,i2c_arm=on", "restart the Pi")]
    [InlineData("max30102", "/dev/i2c-1|/sys/bus/i2c/devices/i2c-1=", "modprobe i2c-dev")]
    [InlineData("mcp3008", "/dev/spidev0.0|/boot/firmware/config.txt=dtparam=spi=off", "FAIL +spi .*do_spi 0")]
    [InlineData("mcp3008", "/dev/spidev0.0|/sys/bus/spi/devices/spi0.0=", "remove its dtoverlay")]
    [InlineData("mcp3008:bus=3", "", "since there is /dev/spidev0.0")]
    [InlineData("serial:/dev/ttyUSB0", "", "FAIL +serial .*try /dev/ttyACM0")]
    [InlineData("serial:/dev/ttyACM0,baud=9600", "/dev/ttyACM0", "cable that carries data")]
    [InlineData("serial:/dev/serial0", "/dev/serial0", "do_serial_hw 0")]
    [InlineData("serial:/dev/serial0", "/proc/cmdline=quiet console=ttyS0,115200", "do_serial_cons 1")]
    [InlineData("bioplux:/dev/rfcomm0", "", "Bluetooth address in its place")]
    [InlineData(Hub, "/sys/class/bluetooth/hci0", "FAIL +bluetooth There is no adapter")]
    [InlineData(Hub, "/sys/class/bluetooth/hci0/rfkill0/soft=1", "rfkill unblock")]
    public void A_missing_way_to_the_sensor_names_its_cure(string source, string changes, string finding)
    {
        _pi.Change(changes);
        CliRun run = _pi.Examine(source);

        Assert.Matches(finding, run.Output);
        Assert.Contains("Not tried; mend", run.Output);
        Assert.Equal(1, run.ExitCode);
    }

    [Theory]
    [InlineData("/sys/class/net/eth0/carrier=1|/sys/class/drm/card1-HDMI-A-1/status=connected",
        "WARN +safety .*cable and a monitor")]
    [InlineData("/sys/class/hwmon/hwmon2/name=rpi_volt|/sys/class/hwmon/hwmon2/in0_lcrit_alarm=1", "WARN +power")]
    [InlineData("/proc/mounts=/dev/root / ext4 ro,noatime 0 0", "FAIL +disk +/ is read-only")]
    [InlineData("/proc/mounts=/dev/root / ext4 ro 0 0\noverlayroot / overlay rw 0 0", "WARN +disk .*restart may wipe")]
    [InlineData("/data=", "FAIL +disk .*not a folder")]
    [InlineData("/run/systemd/units/invocation:hrvedge.service>1234", "WARN +sensor +Not tried")]
    [InlineData("", "FAIL +sensor .*MCP3008.*Absent")]
    public void The_state_of_the_system_is_told(string changes, string finding)
    {
        _pi.Change(changes);

        Assert.Matches(finding, _pi.Examine("mcp3008").Output);
    }

    [Theory]
    [InlineData("ads1115:ready=17", "i2c")]
    [InlineData("mcp3208:lo-plus=23", "spi")]
    [InlineData("serial:/dev/ttyACM0", "dialout")]
    public void Permissions_libgpiod_clock_and_disk_are_all_checked_in_one_go(string source, string group)
    {
        _pi.FreeBytes = 150_000_000;
        _pi.Machine = _pi.Machine with
        {
            MayUse = path => !path.StartsWith("/dev/", StringComparison.Ordinal),
            TryGpio = () => throw new HrvEdgeException("No libgpiod."),
            IsClockSynchronised = () => false,
        };
        string output = _pi.Examine(source).Output;

        Assert.Contains($"adduser $USER {group}", output);
        Assert.Equal(source.Contains('='), output.Contains("FAIL  gpio      No libgpiod."));
        Assert.Matches("WARN +clock .*timedatectl", output);
        Assert.Matches("FAIL +disk +150 MB free", output);
    }

    [Fact]
    public void A_run_under_way_is_not_disturbed()
    {
        using FileStream? held = DataFolder.TryLock(_pi.DataFolder);

        Assert.Matches("WARN +sensor +Not tried", _pi.Examine("mcp3008").Output);
    }

    [Fact]
    public void With_no_sensor_named_a_missing_bus_is_no_failure()
    {
        _pi.Change("/dev/spidev0.0");
        CliRun run = _pi.Examine(RunOptions.DefaultSource, new SourceOptions());

        Assert.Matches("(?s)note +spi .*ok +i2c .*/dev/ttyACM0.*name yours with --source", run.Output);
        Assert.Equal(0, run.ExitCode);
    }

    [Fact]
    public void Another_chip_is_named() => Assert.Matches(
        "FAIL +sensor .*MAX30100",
        _pi.Examine("max30102", new Max30102Emulator(new Board(), (_, _) => 0) { PartId = 0x11 }.Options).Output);

    [Theory]
    [InlineData("flat", 0, "WARN +sensor .*has read 0.*\nFAIL +rate .*fault above")]
    [InlineData("noise", 0, "FAIL +ecg .*fresh electrodes")]
    [InlineData("hum", 0, "WARN +ecg +9\\d % of the signal is 60 Hz hum")]
    [InlineData("faint", 0, "WARN +ecg .*raise the gain")]
    [InlineData("inverted", 0, "note +ecg .*swap RA and LA")]
    [InlineData("clean", 3.9, "WARN +rate .*jitter 1\\.\\d\\d ms, which adds to RMSSD")]
    [InlineData("clean", 9, "(?s)lower --rate.*FAIL +rate .*samples lost")]
    public void A_poor_signal_or_pace_names_its_cure(string signal, double latestMs, string finding)
    {
        var random = new Random(1);
        var clock = new SteppedClock { Lateness = _ => random.NextDouble() * latestMs / 1000 };
        int Shape(int code) => signal switch
        {
            "flat" => 0,
            "noise" => random.Next(4096),
            "hum" => (code / 8) + 1800 + (int)(200 * Math.Sin(Math.Tau * 60 * clock.Seconds)),
            "faint" => code / 200,
            "inverted" => 4095 - code,
            _ => code,
        };
        var sensor = new SourceOptions
        {
            Clock = clock,
            OpenSpi = bus =>
                new Mcp3x08Emulator(bus, 12, input => Shape(FakePi.Heart.Code(input, clock.Seconds, 12)!.Value)),
        };

        Assert.Matches(finding, _pi.Examine("mcp3208", sensor).Output);
    }

    [Theory]
    [InlineData(false, "(?s)nothing lost.*ok +ecg")]
    [InlineData(true, "FAIL +ecg .*all three electrodes")]
    public void A_node_that_sends_beats_is_judged_by_them(bool isOff, string finding)
    {
        var clock = new SteppedClock();
        var node = new NodeEmulator(FakePi.Heart, clock, NodeMode.Beats, 250) { IsOffBody = _ => isOff };

        Assert.Matches(
            finding, _pi.Examine("serial:/dev/ttyACM0", new() { Clock = clock, OpenLink = _ => node }).Output);
    }

    [Theory]
    [InlineData(null, "FAIL +broker +No broker is listening.*; check that it runs")]
    [InlineData("topic write hrvedge/#", "ok +broker")]
    [InlineData("topic read hrvedge/#", "FAIL +broker .*refuses hrvedge/simulated/doctor.*access rules")]
    public async Task The_named_broker_is_tried(string? rules, string finding)
    {
        using var broker = new Mosquitto();
        if (rules is not null)
        {
            await broker.StartAsync($"acl_file {broker.Folder.Write("rules", rules)}");
        }

        var options = new RunOptions { Mqtt = new MqttOptions { Broker = BrokerAddress.Parse(broker.Url) } };

        Assert.Matches(finding, _pi.Examine(options, new SourceOptions()).Output);
    }

    [Theory]
    [InlineData("retain_available false")]
    [InlineData("max_qos 0")]
    public async Task A_broker_that_would_refuse_a_run_fails(string setting)
    {
        using var broker = new Mosquitto();
        await broker.StartAsync(setting);
        var options = new RunOptions { Mqtt = new MqttOptions { Broker = BrokerAddress.Parse(broker.Url) } };

        Assert.Matches("FAIL +broker .*must allow retained", _pi.Examine(options, new SourceOptions()).Output);
    }

    [Fact]
    public async Task Another_broker_on_the_port_of_the_embedded_one_is_found()
    {
        using var broker = new Mosquitto();
        await broker.StartAsync();
        _pi.Machine = _pi.Machine with { TryPort = new Cli.Doctor.Machine().TryPort };
        var options = new RunOptions { Mqtt = new MqttOptions { ListenPort = broker.Port } };

        Assert.Matches($"WARN +broker +Port {broker.Port} is taken", _pi.Examine(options, new SourceOptions()).Output);
    }

    [Theory]
    [InlineData("radio", "There is no source 'radio'")]
    [InlineData("bitalino", "is incomplete")]
    [InlineData("mcp3008:speed=1", "no setting 'speed'")]
    public void A_wrong_source_in_the_configuration_is_wrong_usage(string source, string message)
    {
        using var folder = new TempFolder();
        CliRun run =
            CliRun.Of("doctor", "--config", folder.Write("c.toml", $"source = \"{source}\"\ndata-dir = \"data\""));

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(message, run.Error);
    }
}
