using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace HrvEdge.Testing.Mqtt;

/// <summary>A private certificate authority, which writes PEM files to a folder.</summary>
public sealed class TestAuthority
{
    private readonly TempFolder _folder;
    private readonly X509Certificate2 _own;

    public TestAuthority(TempFolder folder, string name)
    {
        _folder = folder;
        var request = new CertificateRequest($"CN={name}", NewKey(), HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(new X509BasicConstraintsExtension(true, false, 0, true));
        _own = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddYears(-1), DateTimeOffset.UtcNow.AddYears(1));
        File = folder.Write($"{name}.pem", _own.ExportCertificatePem());
    }

    public string File { get; }

    /// <summary>A certificate for an address, valid for two days from so many days hence.</summary>
    public (string Certificate, string Key) Issue(string name, string address = "127.0.0.1", int fromDay = -1)
    {
        using ECDsa key = NewKey();
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Parse(address));
        request.CertificateExtensions.Add(names.Build());
        DateTimeOffset from = DateTimeOffset.UtcNow.AddDays(fromDay);
        using X509Certificate2 issued = request.Create(_own, from, from.AddDays(2), Guid.NewGuid().ToByteArray());
        return (
            _folder.Write($"{name}.pem", issued.ExportCertificatePem()),
            _folder.Write($"{name}.key", key.ExportPkcs8PrivateKeyPem()));
    }

    private static ECDsa NewKey() => ECDsa.Create(ECCurve.NamedCurves.nistP256);
}
