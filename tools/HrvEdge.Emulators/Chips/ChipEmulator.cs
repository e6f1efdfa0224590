using System.Device.I2c;
using HrvEdge.Devices;

namespace HrvEdge.Emulators;

/// <summary>What the emulated chips with an oscillator share: its error, and a supply that can fail.</summary>
internal abstract class ChipEmulator(Board board)
{
    // Conversions that were planned before a stop or a reset belong to an earlier epoch, and do not happen.
    private long _epoch;

    /// <summary>How many times faster than it should its oscillator runs.</summary>
    public double Pace { get; init; } = 1;

    public bool IsPlugged { get; private set; } = true;

    /// <summary>The board's options, with this chip on its bus.</summary>
    public abstract SourceOptions Options { get; }

    protected Board Board => board;

    /// <summary>Plans to take the chip off its supply and its bus. It comes back as after power-on.</summary>
    public void Unplug(double fromSeconds, double toSeconds)
    {
        board.At(fromSeconds, () =>
        {
            IsPlugged = false;
            Halt();
        });
        board.At(toSeconds, () =>
        {
            IsPlugged = true;
            PowerOn();
        });
    }

    /// <summary>Stops its conversions until the host starts them again.</summary>
    public void Halt() => _epoch++;

    protected abstract void PowerOn();

    /// <summary>Plans the end of a conversion that takes so long by its own oscillator.</summary>
    protected void After(double seconds, Action end)
    {
        long epoch = _epoch;
        board.At(board.Seconds + (seconds / Pace), () =>
        {
            if (epoch == _epoch)
            {
                end();
            }
        });
    }
}

/// <summary>A chip on an I2C bus, where every byte takes its time, and an absent chip is an error.</summary>
internal abstract class I2cChipEmulator(Board board, int address) : ChipEmulator(board)
{
    public double BusHertz { get; init; } = 100_000;

    /// <summary>Runs before each read from the chip, to inject a pause or an error.</summary>
    public Action BeforeRead { get; set; } = () => { };

    public override SourceOptions Options => Board.Options with { OpenI2c = settings => new Bus(this, settings) };

    public abstract void Write(ReadOnlySpan<byte> bytes);

    public abstract void Read(Span<byte> bytes);

    private void Clock(int bytes, int toAddress)
    {
        Board.Spend(9 * bytes / BusHertz);
        if (!IsPlugged || toAddress != address)
        {
            throw new IOException("Error 121 performing I2C data transfer.");
        }
    }

    private sealed class Bus(I2cChipEmulator chip, I2cConnectionSettings settings) : I2cDevice
    {
        public override I2cConnectionSettings ConnectionSettings => settings;

        public override void Write(ReadOnlySpan<byte> buffer)
        {
            chip.Clock(1 + buffer.Length, settings.DeviceAddress);
            chip.Write(buffer);
        }

        public override void Read(Span<byte> buffer)
        {
            chip.BeforeRead();
            chip.Clock(1, settings.DeviceAddress);
            chip.Read(buffer);
            chip.Clock(buffer.Length, settings.DeviceAddress);
        }

        public override void WriteRead(ReadOnlySpan<byte> writeBuffer, Span<byte> readBuffer)
        {
            Write(writeBuffer);
            Read(readBuffer);
        }
    }
}
