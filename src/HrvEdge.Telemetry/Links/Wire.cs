using System.Buffers;
using System.Net;
using System.Security.Cryptography.X509Certificates;
using HrvEdge.Telemetry.Contract;
using MQTTnet;
using MQTTnet.Adapter;
using MQTTnet.Channel;
using MQTTnet.Diagnostics.Logger;
using MQTTnet.Formatter;

namespace HrvEdge.Telemetry.Links;

/// <summary>
/// An open stream as MQTTnet's channel. MQTTnet allocates whatever a packet's header claims, up to 256 MB, and queues
/// packets without end. So each header is read here first, and <paramref name="admit"/> may delay its packet, or throw.
/// Of a packet that is too long, only the start is passed on.
/// </summary>
internal sealed class Wire(Stream stream, Func<PacketHeader, CancellationToken, Task> admit)
    : IMqttChannel, IMqttClientAdapterFactory
{
    /// <summary>Room for the longest payload, its topic and its properties.</summary>
    public const int MostPacketBytes = Payloads.MostBytes + 1024;

    private readonly byte[] _input = new byte[4096];
    private readonly Queue<byte> _header = new();
    private ReadOnlyMemory<byte> _unread;
    private int _body;
    private int _excess;

    public X509Certificate2? ClientCertificate => null;

    public EndPoint? RemoteEndPoint => null;

    public EndPoint? LocalEndPoint => null;

    public bool IsSecureConnection => false;

    public MqttChannelAdapter Adapter(MqttProtocolVersion version)
    {
        var writer = new MqttBufferWriter(4096, ushort.MaxValue);
        MqttPacketFormatterAdapter formatter =
            version == MqttProtocolVersion.Unknown ? new(writer) : new(version, writer);
        return new MqttChannelAdapter(this, formatter, MqttNetNullLogger.Instance) { AllowPacketFragmentation = false };
    }

    public IMqttChannelAdapter CreateClientAdapter(
        MqttClientOptions options, MqttPacketInspector packetInspector, IMqttNetLogger logger) =>
        Adapter(options.ProtocolVersion);

    public Task ConnectAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task DisconnectAsync(CancellationToken cancellationToken) => stream.DisposeAsync().AsTask();

    public void Dispose() => stream.Dispose();

    public async Task WriteAsync(ReadOnlySequence<byte> buffer, bool isEndOfPacket, CancellationToken cancellationToken)
    {
        foreach (ReadOnlyMemory<byte> part in buffer)
        {
            await stream.WriteAsync(part, cancellationToken);
        }
    }

    public async Task<int> ReadAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken)
    {
        if (_header.Count == 0 && _body == 0)
        {
            await ReadHeaderAsync(cancellationToken);
        }

        if (_header.TryDequeue(out byte next))
        {
            buffer[offset] = next;
            return 1;
        }

        ReadOnlyMemory<byte> part = await TakeAsync(Math.Min(count, _body), cancellationToken);
        part.CopyTo(buffer.AsMemory(offset));
        _body -= part.Length;
        return part.Length;
    }

    private async ValueTask ReadHeaderAsync(CancellationToken cancellation)
    {
        while (_excess > 0)
        {
            _excess -= (await TakeAsync(_excess, cancellation)).Length;
        }

        byte kind = (await TakeAsync(1, cancellation)).Span[0];
        int length = 0;
        for (int shift = 0, digit = 0x80; digit >= 0x80; shift += 7)
        {
            digit = shift <= 21 ? (await TakeAsync(1, cancellation)).Span[0] : throw new IOException("Not MQTT.");
            length |= (digit & 0x7F) << shift;
        }

        await admit(new PacketHeader(IsPublish: kind >> 4 == 3, length), cancellation);
        _body = Math.Min(length, MostPacketBytes);
        _excess = length - _body;
        _header.Enqueue(kind);
        for (length = _body; length >= 0x80; length >>= 7)
        {
            _header.Enqueue((byte)(length | 0x80));
        }

        _header.Enqueue((byte)length);
    }

    private async ValueTask<ReadOnlyMemory<byte>> TakeAsync(int most, CancellationToken cancellation)
    {
        if (_unread.IsEmpty)
        {
            int count = await stream.ReadAsync(_input, cancellation);
            _unread = count > 0 ? _input.AsMemory(0, count) : throw new EndOfStreamException();
        }

        ReadOnlyMemory<byte> part = _unread[..Math.Min(most, _unread.Length)];
        _unread = _unread[part.Length..];
        return part;
    }
}

internal readonly record struct PacketHeader(bool IsPublish, int Length);
