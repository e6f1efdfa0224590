using System.Buffers.Binary;
using System.Device.I2c;
using HrvEdge.Analysis;
using HrvEdge.Analysis.Signals;
using HrvEdge.Devices.Sampling;

namespace HrvEdge.Devices.Chips;

/// <summary>
/// <c>ads1115</c>: TI's 16-bit converter, single-ended. With a ready pin it runs freely. Without one, nothing tells a
/// new result from an old one, so the host starts each conversion. The binding in Iot.Device does neither in time.
/// </summary>
internal sealed class Ads1115 : IConverter
{
    private const byte Conversion = 0, Config = 1, LowThreshold = 2, HighThreshold = 3;
    private const int StartOrIdle = 0x8000, SingleEnded = 0x4000, SingleShot = 0x0100, AlertOff = 0x0003;
    private const int FastestHertz = 860;

    // Its oscillator may be a tenth slow.
    private const double ConversionSeconds = 1.12 / FastestHertz;
    private const int MostLooks = 8;

    private static readonly double[] Ranges = [6.144, 4.096, 2.048, 1.024, 0.512, 0.256];
    private static readonly int[] Rates = [8, 16, 32, 64, 128, 250, 475, FastestHertz];

    private readonly I2cDevice _bus;
    private readonly SourceClock _clock;

    // For each channel.
    private readonly int[] _configs;

    private Ads1115(I2cDevice bus, int[] configs, SourceClock clock)
    {
        (_bus, _configs, _clock) = (bus, configs, clock);

        // These thresholds make ALERT a ready pin. Reading them back is all the identity that the chip offers.
        Write(LowThreshold, 0x0000);
        Write(HighThreshold, 0x8000);
        if (Read(LowThreshold) != 0x0000 || Read(HighThreshold) != 0x8000)
        {
            throw new IOException("What answers at this address lacks an ADS1115's registers.");
        }

        if (IsContinuous)
        {
            Write(Config, configs[0]);
            bus.WriteByte(Conversion);
            return;
        }

        // A run that was killed may have left it converting, and it takes no start until that has ended.
        Write(Config, configs[0] & ~StartOrIdle);
        for (int look = 0; look < 20 && (Read(Config) & StartOrIdle) == 0; look++)
        {
            clock.Wait(0.01, CancellationToken.None);
        }
    }

    public string Identity => "registers read back (the chip has no id)";

    private bool IsContinuous => (_configs[0] & SingleShot) == 0;

    public static ChipPlan Plan(string argument, SourceOptions options)
    {
        var settings = new SourceSettings("ads1115", argument);
        I2cConnectionSettings bus = ChipSetup.I2c(settings, settings.Address(usual: 0x48, count: 4));
        int range = Array.IndexOf(Ranges, settings.OneOf("range", [4.096, .. Ranges.Where(volts => volts != 4.096)]));
        int? ready = settings.Pin("ready");
        double hertz = ready is null
            ? options.Hertz("ads1115 without a ready pin", usual: 250, least: 25, most: 400)
            : options.HertzAmong("ads1115 with a ready pin", usual: 250, Rates[4..]);
        (ChannelInfo[] channels, int[] inputs) =
            ChipSetup.Choose(options.Channels ?? "1=ecg", ["A0", "A1", "A2", "A3"], "ads1115", hertz);
        if (ready is not null && inputs.Length > 1)
        {
            throw new UsageException("With a ready pin, ads1115 reads one input; leave 'ready' out to read several.");
        }

        int mode = ready is null
            ? StartOrIdle | SingleShot | (Array.IndexOf(Rates, FastestHertz) << 5) | AlertOff
            : Array.IndexOf(Rates, (int)hertz) << 5;
        int[] configs = Array.ConvertAll(inputs, input => SingleEnded | (input << 12) | (range << 9) | mode);
        var plan = new ChipPlan(
            "ADS1115",
            DeviceFiles.PathOf(bus),
            channels,
            () => ChipSetup.Start(options.OpenI2c(bus), i2c => new Ads1115(i2c, configs, options.Clock)))
        {
            Address = bus.DeviceAddress,
            HasOwnClock = ready is not null,
            ReadyPin = ready,

            // A result is the mean over its conversion.
            DelaySeconds = 0.5 / hertz,
            LeadOffPins = LeadOffWatch.PinsOf(settings, channels),
        };
        settings.RefuseOthers();
        return plan;
    }

    public void Convert(Span<int> codes)
    {
        if (IsContinuous)
        {
            Span<byte> word = stackalloc byte[2];
            _bus.Read(word);
            codes[0] = BinaryPrimitives.ReadInt16BigEndian(word);
            return;
        }

        for (int channel = 0; channel < _configs.Length; channel++)
        {
            Write(Config, _configs[channel]);
            AwaitResult(_configs[channel]);
            codes[channel] = (short)Read(Conversion);
        }
    }

    public void Dispose()
    {
        using (_bus)
        {
            Write(Config, (_configs[0] & ~StartOrIdle) | SingleShot | AlertOff);
        }
    }

    private void AwaitResult(int config)
    {
        Span<byte> word = stackalloc byte[2];
        _clock.Wait(ConversionSeconds, CancellationToken.None);
        for (int look = 0; look < MostLooks; look++)
        {
            // The pointer still rests on the configuration, whose top bit is set again once the chip is idle.
            _bus.Read(word);
            int state = BinaryPrimitives.ReadUInt16BigEndian(word);
            if (state == config)
            {
                return;
            }

            if ((state | StartOrIdle) != config)
            {
                throw new IOException("It has lost its settings, as after a dip in its supply.");
            }

            _clock.Wait(ConversionSeconds / MostLooks, CancellationToken.None);
        }

        throw new IOException("Its conversion does not end.");
    }

    private void Write(byte register, int value) => _bus.Write([register, (byte)(value >> 8), (byte)value]);

    private int Read(byte register)
    {
        Span<byte> word = stackalloc byte[2];
        _bus.WriteRead([register], word);
        return BinaryPrimitives.ReadUInt16BigEndian(word);
    }
}
