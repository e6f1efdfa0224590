using System.Buffers.Binary;
using System.Device.Spi;
using HrvEdge.Analysis.Signals;
using HrvEdge.Core;
using HrvEdge.Devices.Sampling;

namespace HrvEdge.Devices.Chips;

/// <summary><c>ads1292r</c>: TI's 24-bit ECG front end with two channels, or its twin the ADS1292.</summary>
internal sealed class Ads1292R : IConverter
{
    private const byte Reset = 0x06, Start = 0x08, Stop = 0x0A, Rdatac = 0x10, Sdatac = 0x11, Rreg = 0x20, Wreg = 0x40;
    private const byte Id = 0x00, Config1 = 0x01, Resp1 = 0x09;
    private const int UsualReadyPin = 17;
    private const double ReferenceVolts = 2.42;
    private const double CommandSeconds = 0.001;
    private const double ReferenceSettleSeconds = 0.15;

    private static readonly int[] Gains = [6, 1, 2, 3, 4, 8, 12];
    private static readonly int[] Rates = [125, 250, 500, 1000];

    private readonly SpiDevice _bus;
    private readonly SourceClock _clock;
    private readonly int[] _inputs;
    private readonly bool _sensesLeads;

    private Ads1292R(SpiDevice bus, int[] inputs, byte[] registers, bool sensesLeads, SourceClock clock)
    {
        (_bus, _inputs, _sensesLeads, _clock) = (bus, inputs, sensesLeads, clock);

        // It wakes in continuous reading, where registers cannot be reached.
        Send(Reset);
        Send(Sdatac);
        Identity = Read(Id, 1)[0] switch
        {
            0x73 => "ADS1292R (id 0x73)",
            0x53 => "ADS1292 (id 0x53)",
            byte other => throw new IOException($"Its id is 0x{other:X2}, not 0x73; PWDN/RESET must be high."),
        };
        Send([Wreg | Config1, (byte)(registers.Length - 1), .. registers]);
        if (!Read(Config1, registers.Length).SequenceEqual(registers))
        {
            throw new IOException("Its registers do not keep what is written to them.");
        }

        // No respiration, and the right leg's reference made inside.
        Send(Wreg | Resp1, 1, 0x02, 0x03);
        clock.Wait(ReferenceSettleSeconds, CancellationToken.None);
        Send(Rdatac);
        Send(Start);
    }

    public string Identity { get; }

    public static ChipPlan Plan(string argument, SourceOptions options)
    {
        var settings = new SourceSettings("ads1292r", argument);
        SpiConnectionSettings bus = ChipSetup.Spi(settings, SpiMode.Mode1);
        int ready = settings.Pin("ready") ?? UsualReadyPin, gain = settings.OneOf("gain", Gains);
        bool sensesLeads = settings.OneOf("lead-off", 1, 0) == 1;
        settings.RefuseOthers();

        int hertz = options.HertzAmong("ads1292r", usual: 250, Rates);
        (ChannelInfo[] channels, int[] inputs) =
            ChipSetup.Choose(options.Channels ?? "2=ecg", ["CH1", "CH2"], "ads1292r", hertz);
        int leads = inputs.Where((_, i) => channels[i].Kind == SignalKind.Ecg).Sum(input => 0b11 << (2 * input));
        byte ChannelSet(int input) => (byte)(inputs.Contains(input) ? Array.IndexOf(Gains, gain) << 4 : 0x81);
        byte[] registers =
        [
            (byte)Array.IndexOf(Rates, hertz), // CONFIG1
            (byte)(sensesLeads ? 0xE0 : 0xA0), // CONFIG2: the reference buffer, and the lead-off comparators
            0x10, // LOFF: 6 nA direct current, off at 95 %
            ChannelSet(0), // CH1SET: the gain, or else powered down and shorted
            ChannelSet(1), // CH2SET
            (byte)(0x20 | leads), // RLD_SENS: the right leg is driven from the ECG's electrodes
            (byte)(sensesLeads ? leads : 0), // LOFF_SENS
        ];
        double volts = ReferenceVolts / gain / ((1 << 23) - 1);
        return new ChipPlan(
            "ADS1292R",
            DeviceFiles.PathOf(bus),
            Array.ConvertAll(channels, channel => channel with { VoltsPerCount = volts }),
            () => ChipSetup.Start(
                options.OpenSpi(bus), spi => new Ads1292R(spi, inputs, registers, sensesLeads, options.Clock)))
        {
            HasOwnClock = true,
            ReadyPin = ready,

            // Its third-order sinc filter spans three samples.
            DelaySeconds = 1.5 / hertz,
        };
    }

    public void Convert(Span<int> codes)
    {
        // Anything but zeros would be taken for commands.
        Span<byte> zeros = stackalloc byte[9], frame = stackalloc byte[9];
        _bus.TransferFullDuplex(zeros, frame);
        int status = BinaryPrimitives.ReadInt32BigEndian(frame) >>> 8;
        if ((status & 0xF01FFF) != 0xC00000)
        {
            throw new IOException($"Its status word is 0x{status:X6}, which the chip never sends.");
        }

        for (int channel = 0; channel < _inputs.Length; channel++)
        {
            int input = _inputs[channel];
            codes[channel] = _sensesLeads && ((status >> (15 + (2 * input))) & 0b11) != 0
                ? SampleRows.LeadOff
                : BinaryPrimitives.ReadInt32BigEndian(frame[(2 + (3 * input))..]) << 8 >> 8;
        }
    }

    public void Dispose()
    {
        using (_bus)
        {
            // After a reset no current flows through the electrodes.
            Send(Sdatac);
            Send(Stop);
            Send(Reset);
        }
    }

    // One transfer for each command, since chip select must stay low throughout.
    private void Send(params ReadOnlySpan<byte> command)
    {
        _bus.Write(command);
        _clock.Wait(CommandSeconds, CancellationToken.None);
    }

    private byte[] Read(byte register, int count)
    {
        byte[] command = [(byte)(Rreg | register), (byte)(count - 1), .. new byte[count]];
        byte[] answer = new byte[command.Length];
        _bus.TransferFullDuplex(command, answer);
        return answer[2..];
    }
}
