using System.Net;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using DistributedSampler.Node.Application;

namespace DistributedSampler.Node.Dashboard;

/// <summary>A page that holds its script, styles and data, under a policy that lets nothing else load or run.</summary>
/// <param name="Html">The whole page.</param>
/// <param name="Policy">Its content security policy, which the page also states itself.</param>
internal sealed record HtmlPage(string Html, string Policy)
{
    private const string Icon =
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 16 16'>"
        + "<path d='M3 14V2M8 14V7M13 14v-3' stroke='#3f74f0' stroke-width='3' stroke-linecap='round'/></svg>";

    public static HtmlPage Dashboard(bool needsToken) =>
        Of("DistributedSampler", "app/main.js", new { NeedsToken = needsToken }, connectsTo: "'self'");

    /// <summary>What a poll's link opens.</summary>
    public static HtmlPage Voting() => Of("Poll", "polls/voter-page.js", new { }, connectsTo: "'self'");

    private static HtmlPage Of<T>(string title, string entry, T data, string connectsTo)
    {
        var bundle = new Bundle(entry);
        var (script, style) = (bundle.Script, bundle.Style);
        var policy =
            $"default-src 'none'; script-src {Hash(script)}; style-src {Hash(style)}; img-src data:; "
            + $"connect-src {connectsTo}; base-uri 'none'; form-action 'none'; require-trusted-types-for 'script'";

        // The serializer's default encoder escapes <, which is what keeps a name from ending the data's element.
        var html = $"""
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="{policy}">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta name="referrer" content="no-referrer">
            <title>{WebUtility.HtmlEncode(title)}</title>
            <link rel="icon" href="data:image/svg+xml,{Uri.EscapeDataString(Icon)}">
            <style>{style}</style>
            </head>
            <body>
            <noscript>This page needs JavaScript. Open it in a browser, rather than in a preview.</noscript>
            <script type="application/json" id="data">{JsonSerializer.Serialize(data, Json.Options)}</script>
            <script type="module">{script}</script>
            </body>
            </html>

            """;
        return new HtmlPage(html, policy);
    }

    public static string Hash(string text) =>
        $"'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(text)))}'";
}
