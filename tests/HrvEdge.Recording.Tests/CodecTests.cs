using System.Buffers;
using System.Text;
using HrvEdge.Recording.Format;

namespace HrvEdge.Recording.Tests;

public sealed class CodecTests
{
    [Fact]
    public void Any_samples_come_back()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 3000; trial++)
        {
            (int width, int level, int slope) = (random.Next(33), random.Next(), 0);
            int Noise() => width == 0 ? 0 : (int)random.NextInt64() >> (32 - width);
            int[] samples = [.. Enumerable.Range(0, random.Next(1, 257)).Select(_ => (trial % 5) switch
            {
                0 => Noise(),
                1 => level += Noise(),
                2 => level += slope += Noise(),
                3 => random.Next(40) == 0 ? Noise() : 0,
                _ => random.Next(2) == 0 ? int.MinValue : int.MaxValue,
            })];
            int[] decoded = new int[samples.Length];

            Assert.True(SampleCodec.TryDecode(SampleCodec.Encode(samples), decoded));
            Assert.Equal(samples, decoded);
        }
    }

    [Fact]
    public void A_smooth_wave_takes_few_bits_and_a_flat_line_almost_none()
    {
        int[] wave = [.. Enumerable.Range(0, 256).Select(i => (int)(30_000 * Math.Sin(i / 40.0)))];

        Assert.InRange(SampleCodec.Encode(wave).Length, 1, 256 * 5 / 8);
        Assert.InRange(SampleCodec.Encode(Enumerable.Repeat(2048, 256).ToArray()).Length, 1, 10);
    }

    [Fact]
    public void Every_flipped_bit_is_noticed()
    {
        byte[] block = SampleCodec.Encode([.. Enumerable.Range(0, 256).Select(i => i * i % 97)]);
        for (int bit = 0; bit < 8 * block.Length; bit++)
        {
            byte[] damaged = [.. block];
            damaged[bit / 8] ^= (byte)(1 << (bit % 8));
            Assert.False(SampleCodec.TryDecode(damaged, new int[256]));
        }
    }

    [Fact]
    public void Payloads_that_differ_in_numbers_share_a_shape()
    {
        const string Shape = """{"recording":"2030-a1","utc":"#Z","sd1_ms":#,"why":"needs # min"}""";

        Assert.Equal(Shape, Split(
            """{"recording":"2030-a1","utc":"2030-05-01T12:00:01.4Z","sd1_ms":-1.5E-07,"why":"needs 2 min"}"""));
        Assert.Equal(Shape, Split(
            """{"recording":"2030-a1","utc":"1970-01-01T00:00:00Z","sd1_ms":40,"why":"needs 10 min"}"""));
    }

    [Fact]
    public void Any_payload_comes_back()
    {
        var random = new Random(2);
        for (int trial = 0; trial < 2000; trial++)
        {
            Split(random.GetString("0123-.:TEa2030\"{}, é+", trial == 0 ? 20_000 : random.Next(60)));
        }
    }

    private static string Split(string text)
    {
        byte[] payload = Encoding.UTF8.GetBytes(text);
        var shape = new ArrayBufferWriter<byte>();
        byte[] numbers = PayloadCodec.Split(payload, "2030-a1"u8, shape);
        Assert.Equal(payload, PayloadCodec.Join(shape.WrittenSpan, numbers));
        return Encoding.UTF8.GetString(shape.WrittenSpan).Replace('\u0001', '#');
    }
}
