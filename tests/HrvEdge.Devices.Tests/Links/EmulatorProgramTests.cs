namespace HrvEdge.Devices.Tests.Links;

public class EmulatorProgramTests
{
    [Fact]
    public async Task It_plays_a_recording_behind_a_link_and_then_tidies_up()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Needs Linux's pseudo-terminals.");
        using var folder = new TempFolder();
        string link = folder.PathOf("port");
        using var emulator = ChildProcess.OfProduct(
            "hrvedge-emulator", ["bioplux", TestData.PathOf("capnobase/0009.hea"), "--speed", "max", "--link", link]);
        await Wait.Until(() => !emulator.Output.IsEmpty);
        Assert.Equal(emulator.Output.Single(), new FileInfo(link).LinkTarget);

        RecordingSink sink = RecordingSink.Read($"bioplux:{link}", new SourceOptions
        {
            Channels = "ecg,ppg",
            RateHz = 100,
            Duration = TimeSpan.FromMinutes(8),
        });

        Assert.All(sink.Samples, samples => Assert.Equal(48_000, samples.Count(sample => sample is not null)));
        Assert.Equal(0, await emulator.ExitCodeAsync());
        Assert.Empty(Directory.GetFileSystemEntries(folder.Root));
    }

    [Theory]
    [InlineData("bitalino")]
    [InlineData("opensignals")]
    [InlineData("serial")]
    [InlineData("node", "--beats")]
    public async Task Each_device_is_read_by_the_source_that_it_names(string device, params string[] options)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Needs Linux's pseudo-terminals.");
        using var emulator = ChildProcess.OfProduct(
            "hrvedge-emulator", [device, TestData.PathOf("capnobase/0009.hea"), "--speed", "max", .. options]);
        await Wait.Until(() => !emulator.Error.IsEmpty);
        string[] words = emulator.Error.Single().Split(' ');
        string? After(string option) => words.SkipWhile(word => word != option).ElementAtOrDefault(1);

        Heard heard = Heard.From(After("--source")!, new SourceOptions
        {
            Channels = After("--channels"),
            RateHz = After("--rate") is { } rate ? int.Parse(rate, null) : null,
            Speed = After("--speed") is null ? 1 : double.PositiveInfinity,
            Duration = TimeSpan.FromSeconds(30),
        });

        // The record's heart beats 100 times a minute.
        Assert.InRange(heard.Beats.Count, 45, 51);
    }
}
