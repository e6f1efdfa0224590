using System.Net.Security;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;
using HrvEdge.Analysis;

namespace HrvEdge.Telemetry.Links;

/// <summary>TLS for both ends. No setting turns the check of a certificate off.</summary>
internal static class Tls
{
    public static async Task<Stream> ConnectAsync(Stream plain, BrokerAddress broker, CancellationToken cancellation)
    {
        string? flaw = null;
        var options = new SslClientAuthenticationOptions
        {
            TargetHost = broker.Host,
            ClientCertificateContext = Identity(broker.Login),
            CertificateChainPolicy = Policy(broker.Login),
            RemoteCertificateValidationCallback = (_, _, chain, errors) => (flaw = Flaw(errors, chain, broker)) is null,
        };
        var stream = new SslStream(plain);
        try
        {
            await stream.AuthenticateAsClientAsync(options, cancellation);
            return stream;
        }
        catch (Exception fault) when (fault is AuthenticationException or IOException)
        {
            await stream.DisposeAsync();
            throw new HrvEdgeException(flaw is not null
                ? $"The certificate of {broker} {flaw}."
                : $"TLS with {broker} failed; check that its port speaks TLS, and if it wants a client certificate.");
        }
    }

    /// <summary>With an authority in the login, a client needs a certificate from it.</summary>
    public static async Task<Stream> AcceptAsync(Stream plain, BrokerLogin login, CancellationToken cancellation)
    {
        var options = new SslServerAuthenticationOptions
        {
            ServerCertificateContext = Identity(login),
            ClientCertificateRequired = login.CaFile is not null,
            CertificateChainPolicy = Policy(login),
        };
        var stream = new SslStream(plain);
        await stream.AuthenticateAsServerAsync(options, cancellation);
        return stream;
    }

    private static SslStreamCertificateContext? Identity(BrokerLogin login) => login.ReadCertificate() is { } own
        ? SslStreamCertificateContext.Create(own, login.ReadChain(), offline: true)
        : null;

    // Revocation lists and missing certificates would come from the internet, which a field device may lack.
    private static X509ChainPolicy Policy(BrokerLogin login)
    {
        var policy =
            new X509ChainPolicy { RevocationMode = X509RevocationMode.NoCheck, DisableCertificateDownloads = true };
        if (login.ReadAuthorities() is { } authorities)
        {
            policy.TrustMode = X509ChainTrustMode.CustomRootTrust;
            policy.CustomTrustStore.AddRange(authorities);
        }

        return policy;
    }

    private static string? Flaw(SslPolicyErrors errors, X509Chain? chain, BrokerAddress broker) => errors switch
    {
        SslPolicyErrors.None => null,
        SslPolicyErrors.RemoteCertificateNameMismatch =>
            $"does not name '{broker.Host}'; connect by a name that it has, or issue it again",
        _ when chain is { ChainStatus: [_, ..] faults }
            && faults.All(fault => fault.Status == X509ChainStatusFlags.NotTimeValid) =>
            $"is not valid on {DateTime.UtcNow:yyyy-MM-dd}; set this machine's clock, or renew the certificate",
        _ when broker.Login.CaFile is { } file => $"is not trusted: no authority in '{file}' signed it",
        _ => "is not trusted; if a private authority signed it, give that authority's certificate as the CA file",
    };
}
