using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using DistributedSampler.Core;
using DistributedSampler.Node.Cli;

namespace DistributedSampler.Node.Hosting;

/// <summary>Reads tokens and certificates. No error repeats what it read.</summary>
internal static class Secrets
{
    private const int ShortestToken = 16;

    public static string? Token(string? value, string? file)
    {
        var token = (file is null ? value : Text(file))?.Trim();
        return token is null || (token.Length >= ShortestToken && !token.AsSpan().ContainsAnyExceptInRange('!', '~'))
            ? token
            : throw new InvalidInputException(
                $"The API token must be {ShortestToken} or more ASCII characters without spaces. 'openssl rand -hex 24' makes one."
            );
    }

    public static X509Certificate2 Certificate(string flag, string certificateFile, string keyFile)
    {
        try
        {
            // Windows cannot use a key that lives only in memory for TLS, and this round trip stores it.
            using var loaded = X509Certificate2.CreateFromPem(Text(certificateFile), Text(keyFile));
            return X509CertificateLoader.LoadPkcs12(loaded.Export(X509ContentType.Pkcs12), password: null);
        }
        catch (Exception error) when (error is CryptographicException or ArgumentException)
        {
            throw new InvalidInputException(
                $"{flag}: {certificateFile} and {keyFile} are not a PEM certificate and its unencrypted key. Check that they belong together.",
                error
            );
        }
    }

    public static X509Certificate2Collection Certificates(string flag, string file)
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
            : throw new InvalidInputException($"{flag}: {file} holds no PEM certificate. Check the path.");
    }

    private static string Text(string file)
    {
        using var reader = new StreamReader(InputOptions.Open(file));
        return reader.ReadToEnd();
    }
}
