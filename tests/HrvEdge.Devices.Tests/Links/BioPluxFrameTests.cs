using HrvEdge.Devices.BioPlux;
using HrvEdge.Devices.Links;
using HrvEdge.Emulators;

namespace HrvEdge.Devices.Tests.Links;

public class BioPluxFrameTests
{
    // Frames that PLUX's own libraries decode to these values.
    [Theory]
    [InlineData("00000838", 12, 0, new[] { 2048 })]
    [InlineData("FFBC3A12C4", 12, 127, new[] { 2748, 291 })]
    [InlineData("0564007DFF0FA2", 12, 5, new[] { 100, 2000, 4095 })]
    [InlineData("AA00F0FF00180023614589C7ABCC", 12, 42, new[] { 0, 4095, 2048, 1, 291, 1110, 1929, 2748 })]
    [InlineData("03C8118F", 8, 3, new[] { 200, 17 })]
    [InlineData("0100F0FF001800236145FF", 12, 1, new[] { 0, 4095, 2048, 1, 291, 1110 })]
    public void Worked_frames_are_decoded_and_emulated(string hex, int bits, int sequence, int[] samples)
    {
        byte[] frame = Convert.FromHexString(hex);
        var format = new BioPluxFrames(samples.Length, bits);
        int[] decoded = new int[samples.Length];
        format.Unpack(frame, decoded);

        Assert.Equal(frame.Length, format.Length);
        Assert.Equal(sequence, format.Check(frame));
        Assert.Equal(samples, decoded);
        Assert.Equal(frame[1..^1], BioPluxEmulator.Frame(sequence, samples, bits)[1..^1]);
    }

    [Fact]
    public void The_checksum_has_its_catalogued_check_value() => Assert.Equal(0xF4, BioPluxFrames.Crc("123456789"u8));

    [Theory]
    [InlineData(0)]
    [InlineData(-1)]
    public void Zeros_and_noise_never_lock(int fill)
    {
        var frames = new FrameLock(new BioPluxFrames(1, 12), (_, _) => Assert.Fail("A frame was found."));
        byte[] noise = new byte[800_000];
        new Random(1).NextBytes(fill == 0 ? [] : noise);
        ReadOnlySpan<byte> rest = noise;

        Assert.Equal(0, frames.Read(ref rest));
    }
}
