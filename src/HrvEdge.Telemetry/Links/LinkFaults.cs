using System.Net.Sockets;
using HrvEdge.Analysis;
using MQTTnet;
using MQTTnet.Adapter;

namespace HrvEdge.Telemetry.Links;

/// <summary>Words a failed connection for the user.</summary>
internal static class LinkFaults
{
    public static string Describe(Exception fault, BrokerAddress broker, bool wasConnected)
    {
        if (fault is HrvEdgeException)
        {
            return fault.Message;
        }

        if (wasConnected)
        {
            return $"The connection to {broker} was lost.";
        }

        for (Exception? cause = fault; cause is not null; cause = cause.InnerException)
        {
            switch (cause)
            {
                case SocketException { SocketErrorCode: SocketError.ConnectionRefused }:
                    return $"No broker is listening at {broker}.";
                case SocketException { SocketErrorCode: SocketError.HostNotFound or SocketError.NoData }:
                case SocketException { SocketErrorCode: SocketError.TryAgain }:
                    return $"The broker's host '{broker.Host}' cannot be found.";
                case SocketException { SocketErrorCode: SocketError.HostUnreachable or SocketError.NetworkUnreachable }:
                    return $"The network has no route to {broker}.";
                case MqttConnectingFailedException when broker.UsesTls:
                    return $"{broker} hung up after TLS began; it may want a client certificate that it trusts.";
            }
        }

        return $"{broker} does not answer as an MQTT broker; check the port, and mqtt:// against mqtts://.";
    }

    public static HrvEdgeException Refusal(MqttClientConnectResultCode code, BrokerAddress broker) => new(
        code is MqttClientConnectResultCode.RetainNotSupported or MqttClientConnectResultCode.QoSNotSupported
            ? $"The broker at {broker} refused the connection ({code}); it must allow retained messages and QoS 1."
        : code is not (MqttClientConnectResultCode.NotAuthorized or MqttClientConnectResultCode.BadUserNameOrPassword)
            ? $"The broker at {broker} refused the connection ({code})."
            : broker.Login.Password is null
                ? $"The broker at {broker} does not let anonymous clients in; give a user and a password."
                : $"The broker at {broker} refused the user or the password; check both.");
}
