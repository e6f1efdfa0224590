// This is the only part of the node that CI does not compile: it needs nanoFramework's hardware packages.
using System;
using System.Device.Adc;
using System.Device.Gpio;
using System.IO.Ports;
using HrvEdge.Core;
using nanoFramework.Hardware.Esp32;

namespace HrvEdge.Node;

/// <summary>An ESP32 with an AD8232: its output on GPIO 36, LO+ and LO- on 32 and 33, and the line out on 17.</summary>
public sealed class Program : IBoard
{
    private readonly AdcController _adc = new();
    private readonly AdcChannel _input;
    private readonly GpioPin _loPlus, _loMinus;
    private readonly SerialPort _port;

    private Program()
    {
        _input = _adc.OpenChannel(0);

        // Pulled down, so that a sensor with no such pins counts as on the body.
        var gpio = new GpioController();
        _loPlus = gpio.OpenPin(32, PinMode.InputPullDown);
        _loMinus = gpio.OpenPin(33, PinMode.InputPullDown);

        // COM1 belongs to the debugger.
        Configuration.SetPinFunction(16, DeviceFunction.COM2_RX);
        Configuration.SetPinFunction(17, DeviceFunction.COM2_TX);
        _port = new SerialPort("COM2") { BaudRate = 115200 };
        _port.Open();
    }

    public long Microseconds => DateTime.UtcNow.Ticks / 10;

    public int AdcBits => _adc.ResolutionInBits;

    public bool IsLeadOff => _loPlus.Read() == PinValue.High || _loMinus.Read() == PinValue.High;

    public static void Main() => new SensorNode(new Program(), NodeMode.Raw, SignalKind.Ecg, hertz: 250).Run();

    public int ReadAdc() => _input.ReadValue();

    public void Send(byte[] bytes, int count) => _port.Write(bytes, 0, count);
}
