using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using DistributedSampler.Core.Faults;
using DistributedSampler.Node.Application.Inputs;

namespace DistributedSampler.Node.Application.Nodes;

/// <summary>Reads tokens and certificates. No error repeats what it read.</summary>
internal static class Secrets
{
    private const int ShortestToken = 16;

    public static string? Token(string? value, string? file)
    {
        var token = (file is null ? value : Text(file))?.Trim();
        if (token is null || (token.Length >= ShortestToken && !token.AsSpan().ContainsAnyExceptInRange('!', '~')))
            return token;
        throw new Fault(
            $"The API token must be {ShortestToken} or more ASCII characters without spaces.",
            "'openssl rand -hex 24' makes one."
        ).ToException();
    }

    public static X509Certificate2 Certificate(Setting setting, string certificateFile, string keyFile)
    {
        try
        {
            // Windows cannot use a key that lives only in memory for TLS, and this round trip stores it.
            using var loaded = X509Certificate2.CreateFromPem(Text(certificateFile), Text(keyFile));
            return X509CertificateLoader.LoadPkcs12(loaded.Export(X509ContentType.Pkcs12), password: null);
        }
        catch (Exception error) when (error is CryptographicException or ArgumentException)
        {
            throw new Fault(
                $"{setting}: {certificateFile} and {keyFile} are not a PEM certificate and its unencrypted key.",
                "Check that they belong together."
            ).ToException(error);
        }
    }

    public static X509Certificate2Collection Certificates(Setting setting, string file)
    {
        var certificates = new X509Certificate2Collection();
        try
        {
            certificates.ImportFromPem(Text(file));
        }
        catch (CryptographicException)
        {
            certificates.Clear();
        }

        return certificates.Count > 0
            ? certificates
            : throw new Fault($"{setting}: {file} holds no PEM certificate.", "Check the path.").ToException();
    }

    private static string Text(string file)
    {
        using var reader = new StreamReader(InputFiles.Open(file));
        return reader.ReadToEnd();
    }
}
