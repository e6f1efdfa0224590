using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using HrvEdge.Analysis;

namespace HrvEdge.Telemetry.Links;

/// <summary>
/// How a client and a broker prove who they are. The files are PEM, and are read for each connection, so that a
/// renewed certificate needs no restart.
/// </summary>
internal sealed record BrokerLogin
{
    /// <summary>MQTT 3.1.1 allows no password without a user.</summary>
    public const string DefaultUser = "hrvedge";

    public static BrokerLogin None { get; } = new();

    public string? User { get; init; }

    public string? Password { get; init; }

    /// <summary>The authorities to trust in place of the system's.</summary>
    public string? CaFile { get; init; }

    /// <summary>Our own certificate, followed by any intermediate ones.</summary>
    public string? CertFile { get; init; }

    /// <summary>Its key, unless <see cref="CertFile"/> holds that too.</summary>
    public string? KeyFile { get; init; }

    public bool NeedsTls => (CaFile ?? CertFile ?? KeyFile) is not null;

    /// <summary>Throws if a file cannot be used.</summary>
    public void Check()
    {
        ReadAuthorities();
        ReadCertificate()?.Dispose();
    }

    public X509Certificate2Collection? ReadAuthorities() => CaFile is null ? null : ReadAll(CaFile);

    public X509Certificate2Collection ReadChain() => CertFile is null ? [] : ReadAll(CertFile);

    public X509Certificate2? ReadCertificate()
    {
        if (CertFile is null)
        {
            return KeyFile is null ? null : throw new UsageException("A key file needs its certificate file too.");
        }

        ReadAll(CertFile);
        try
        {
            using var loaded =
                X509Certificate2.CreateFromPem(SmallFile.Read(CertFile), SmallFile.Read(KeyFile ?? CertFile));

            // Windows cannot use a key for TLS that has only ever been in memory.
            return X509CertificateLoader.LoadPkcs12(loaded.Export(X509ContentType.Pkcs12), null);
        }
        catch (Exception fault) when (fault is CryptographicException or ArgumentException)
        {
            throw new HrvEdgeException(
                $"'{KeyFile ?? CertFile}' does not hold the key of the certificate; give that as unencrypted PEM.");
        }
    }

    /// <summary>The first line of the file.</summary>
    public static string ReadPassword(string path) =>
        SmallFile.Read(path).Split('\r', '\n')[0] is { Length: > 0 and <= 4096 } line
            ? line
            : throw new HrvEdgeException($"The first line of '{path}' must be the password, of 1 to 4096 characters.");

    // A record would print the password.
    public override string ToString() => User ?? "";

    private static X509Certificate2Collection ReadAll(string path)
    {
        var certificates = new X509Certificate2Collection();
        try
        {
            certificates.ImportFromPem(SmallFile.Read(path));
        }
        catch (CryptographicException)
        {
            certificates.Clear();
        }

        return certificates.Count > 0 ? certificates : throw new HrvEdgeException(
            $"'{path}' holds no sound certificate; give a PEM file, which has a line -----BEGIN CERTIFICATE-----.");
    }
}
