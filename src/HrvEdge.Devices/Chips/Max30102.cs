using System.Device.I2c;
using HrvEdge.Analysis;
using HrvEdge.Analysis.Signals;
using HrvEdge.Core;
using HrvEdge.Devices.Sampling;

namespace HrvEdge.Devices.Chips;

/// <summary><c>max30102</c>: Maxim's optical pulse sensor, with an infrared and a red LED.</summary>
internal sealed class Max30102 : IBufferedChip
{
    private const int Address = 0x57;
    private const byte Status = 0x00, WritePointer = 0x04, FifoData = 0x07, FifoConfig = 0x08, Mode = 0x09;
    private const byte Spo2Config = 0x0A, RedCurrent = 0x0C, PartId = 0xFF;
    private const byte PowerReady = 0x01, AmbientOverflow = 0x20, RedAndInfrared = 0x03, Reset = 0x40, ShutDown = 0x80;
    private const int FifoLength = 32, SampleBytes = 6, FullScale = 1 << 18;

    // The fastest rate with 18 bits from both LEDs. Lower rates are averaged from it.
    private const int ConverterHertz = 400;
    private const double MilliampsPerStep = 0.2;
    private const double SilenceSeconds = 0.5;

    // Skin sends back about 130 nA for each mA of the LED, and an empty window far less.
    private const double FingerNanoampsPerMilliamp = 40;

    private static readonly int[] Ranges = [2048, 4096, 8192, 16384];

    private readonly I2cDevice _bus;
    private readonly SourceClock _clock;
    private readonly Setup _setup;
    private readonly byte[] _bytes = new byte[FifoLength * SampleBytes];
    private double _lastSample;
    private bool _isFresh = true;

    private Max30102(I2cDevice bus, Setup setup, SourceClock clock)
    {
        (_bus, _setup, _clock) = (bus, setup, clock);
        if (Read(PartId) is not 0x15 and byte id)
        {
            throw new IOException(id == 0x11
                ? "It is a MAX30100, whose registers differ; only the MAX30102 and MAX30105 can be read."
                : $"Its part id is 0x{id:X2}, not 0x15.");
        }

        bus.Write([Mode, Reset]);
        for (int look = 0; (Read(Mode) & Reset) != 0; look++)
        {
            clock.Wait(look < 100 ? 0.001 : throw new IOException("Its reset does not end."), CancellationToken.None);
        }

        bus.Write([FifoConfig, (byte)(int.Log2(ConverterHertz / setup.Hertz) << 5)]);
        bus.Write([Spo2Config, (byte)((setup.Range << 5) | 0x0F)]);
        bus.Write([RedCurrent, setup.Current, setup.Current]);
        _ = Read(Status);
        EmptyFifo();
        bus.Write([Mode, RedAndInfrared]);
    }

    public string Identity => "MAX30102 or MAX30105 (part id 0x15)";

    public static ChipPlan Plan(string argument, SourceOptions options)
    {
        var settings = new SourceSettings("max30102", argument);
        I2cConnectionSettings bus = ChipSetup.I2c(settings, Address);
        double milliamps = settings.Number("current", 7, MilliampsPerStep, 51);
        int range = settings.OneOf("range", [4096, .. Ranges.Where(nanoamps => nanoamps != 4096)]);
        int usualFinger = (int)Math.Min(FullScale / 2, FingerNanoampsPerMilliamp * milliamps / range * FullScale);
        int finger = settings.WholeNumber("finger", usualFinger, FullScale);
        settings.RefuseOthers();

        int hertz = options.HertzAmong("max30102", usual: 100, 50, 100, 200, ConverterHertz);
        (ChannelInfo[] channels, int[] inputs) =
            ChipSetup.Choose(options.Channels ?? "ir=ppg", ["IR", "RED"], "max30102", hertz);
        if (channels.Any(channel => channel.Kind != SignalKind.Ppg))
        {
            throw new UsageException("max30102 measures only PPG; give its inputs as ir=ppg or red=ppg.");
        }

        var setup = new Setup(
            inputs, hertz, Array.IndexOf(Ranges, range), (byte)Math.Round(milliamps / MilliampsPerStep), finger);
        return new ChipPlan(
            "MAX30102",
            DeviceFiles.PathOf(bus),
            channels,
            () => ChipSetup.Start(options.OpenI2c(bus), i2c => new Max30102(i2c, setup, options.Clock)))
        {
            Address = Address,
            HasOwnClock = true,
            DelaySeconds = (0.5 / hertz) - (0.5 / ConverterHertz),
        };
    }

    public void Drain(ChipRows rows, CancellationToken cancellation)
    {
        if (_isFresh)
        {
            // Whatever gathered since the chip was set up has no known time.
            _isFresh = false;
            EmptyFifo();
            rows.Resume(_lastSample = _clock.Seconds);
        }

        // No whole number of samples, so that some looks fall just after a sample, and show when it was taken.
        _clock.Wait(Math.Min(0.0431, 11.37 / _setup.Hertz), cancellation);

        // The overflow counter clears when a sample is read, so it comes first. Equal pointers mean empty or full.
        Span<byte> state = stackalloc byte[7];
        double asked = _clock.Seconds;
        _bus.WriteRead([Status], state);
        double told = _clock.Seconds;
        bool hasOverflowed = state[5] != 0;
        int count = hasOverflowed ? FifoLength : (state[4] - state[6]) & (FifoLength - 1);
        bool hasDipped = (state[0] & PowerReady) != 0;

        // A FIFO that is just full looks empty until it overflows, so silence must last longer than filling it.
        if (hasDipped
            || (count == 0 && asked - _lastSample > SilenceSeconds + ((double)FifoLength / _setup.Hertz)))
        {
            throw new IOException(hasDipped ? "Its supply has dipped." : "It gives no samples.");
        }

        if (count == 0)
        {
            return;
        }

        _bus.WriteRead([FifoData], _bytes.AsSpan(0, count * SampleBytes));
        Add(rows, count, isDazzled: (state[0] & AmbientOverflow) != 0);
        _lastSample = told;

        // If the host paused between the two reads, the FIFO may have overflowed with no trace.
        if (hasOverflowed || count + 1 + ((_clock.Seconds - asked) * _setup.Hertz * 1.1) > FifoLength)
        {
            rows.Overrun(told);
            _isFresh = true;
        }
        else
        {
            rows.Measured(told);
        }
    }

    public void Dispose()
    {
        using (_bus)
        {
            _bus.Write([Mode, ShutDown]);
        }
    }

    private void Add(ChipRows rows, int count, bool isDazzled)
    {
        Span<int> codes = stackalloc int[_setup.Inputs.Length];
        for (int at = 0; at < count * SampleBytes; at += SampleBytes)
        {
            // Red comes first. More blood sends less light back, so the sign is turned to make a pulse point up.
            (int red, int infrared) = (Light(at), Light(at + 3));
            for (int channel = 0; channel < codes.Length; channel++)
            {
                codes[channel] = isDazzled || Math.Max(red, infrared) < _setup.Finger ? SampleRows.LeadOff
                    : _setup.Inputs[channel] == 0 ? -infrared : -red;
            }

            rows.Add(codes);
        }
    }

    private int Light(int at) => ((_bytes[at] << 16) | (_bytes[at + 1] << 8) | _bytes[at + 2]) & (FullScale - 1);

    private void EmptyFifo() => _bus.Write([WritePointer, 0, 0, 0]);

    private byte Read(byte register)
    {
        Span<byte> value = stackalloc byte[1];
        _bus.WriteRead([register], value);
        return value[0];
    }

    private sealed record Setup(int[] Inputs, int Hertz, int Range, byte Current, int Finger);
}
