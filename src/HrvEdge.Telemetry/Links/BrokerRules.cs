using System.Collections;
using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Text;
using MQTTnet.Packets;
using MQTTnet.Protocol;
using MQTTnet.Server;

namespace HrvEdge.Telemetry.Links;

/// <summary>Who gets into the embedded broker, how much they may leave in it, and when they count as gone.</summary>
internal sealed class BrokerRules : IDisposable
{
    public const int MostRetainedTopics = 256;
    public const int MostSubscriptions = 100;

    private static readonly TimeSpan WrongPasswordDelay = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan SweepPeriod = TimeSpan.FromSeconds(5);

    private readonly BrokerLogin _login;
    private readonly HashSet<string> _retained = [];
    private readonly Timer _sweep;

    public BrokerRules(MqttServer server, BrokerLogin login)
    {
        _login = login;
        server.ValidatingConnectionAsync += AdmitAsync;
        server.InterceptingPublishAsync += LimitRetained;
        server.InterceptingSubscriptionAsync += subscription =>
        {
            if (++ClientOf(subscription.SessionItems).Subscriptions > MostSubscriptions)
            {
                subscription.ProcessSubscription = false;
                subscription.Response.ReasonCode = MqttSubscribeReasonCode.QuotaExceeded;
            }

            return Task.CompletedTask;
        };
        server.InterceptingInboundPacketAsync += packet =>
        {
            Volatile.Write(ref ClientOf(packet.SessionItems).Heard, Stopwatch.GetTimestamp());
            return Task.CompletedTask;
        };
        _sweep = new Timer(state => _ = DropSilentAsync(server), null, SweepPeriod, SweepPeriod);
    }

    public void Dispose() => _sweep.Dispose();

    private static Client ClientOf(IDictionary session) => (Client)session[nameof(Client)]!;

    private static async Task DropSilentAsync(MqttServer server)
    {
        foreach (MqttClientStatus status in await server.GetClientsAsync())
        {
            Client client = ClientOf(status.Session.Items);
            TimeSpan silence = Stopwatch.GetElapsedTime(Volatile.Read(ref client.Heard));
            if (client.KeepAliveSeconds > 0 && silence.TotalSeconds > 1.5 * client.KeepAliveSeconds)
            {
                _ = status.DisconnectAsync(new() { ReasonCode = MqttDisconnectReasonCode.KeepAliveTimeout });
            }
        }
    }

    // MQTTnet offers no other way to change the packet.
    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "_connectPacket")]
    private static extern ref MqttConnectPacket PacketOf(ValidatingConnectionEventArgs connection);

    // It takes as long wherever they differ. CryptographicOperations would do, but only for equal lengths.
    private static bool IsSame(byte[] given, byte[] wanted)
    {
        int difference = given.Length ^ wanted.Length;
        for (int i = 0; i < given.Length; i++)
        {
            difference |= given[i] ^ wanted[i % wanted.Length];
        }

        return difference == 0;
    }

    private async Task AdmitAsync(ValidatingConnectionEventArgs connection)
    {
        // mosquitto_sub and Paho send no client id unless told to, and MQTTnet refuses such clients.
        MqttConnectPacket packet = PacketOf(connection);
        if (string.IsNullOrEmpty(connection.ClientId))
        {
            packet.ClientId = connection.AssignedClientIdentifier = $"auto-{Guid.NewGuid():N}";
        }

        if (_login.Password is { } password
            && !(IsSame(connection.RawPassword ?? [], Encoding.UTF8.GetBytes(password))
                && (_login.User is null || _login.User == connection.UserName)))
        {
            connection.ReasonCode = MqttConnectReasonCode.BadUserNameOrPassword;
            await Task.Delay(WrongPasswordDelay);
            return;
        }

        // MQTTnet times silence by the wall clock, and would drop every client when that is set forward.
        connection.SessionItems[nameof(Client)] = new Client(packet.KeepAlivePeriod);
        packet.KeepAlivePeriod = 0;
    }

    private Task LimitRetained(InterceptingPublishEventArgs published)
    {
        if (published.ApplicationMessage is { Retain: true } message)
        {
            lock (_retained)
            {
                if (message.Payload.IsEmpty)
                {
                    _retained.Remove(message.Topic);
                }
                else if (_retained.Count < MostRetainedTopics)
                {
                    _retained.Add(message.Topic);
                }
                else
                {
                    message.Retain = _retained.Contains(message.Topic);
                }
            }
        }

        return Task.CompletedTask;
    }

    private sealed class Client(int keepAliveSeconds)
    {
        public long Heard = Stopwatch.GetTimestamp();
        public int Subscriptions;

        public int KeepAliveSeconds => keepAliveSeconds;
    }
}
