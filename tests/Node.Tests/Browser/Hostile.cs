using DistributedSampler.Node.Tests.Servers;

namespace DistributedSampler.Node.Tests.Browser;

/// <summary>Votes among items whose names would act in a page, a shell or a spreadsheet.</summary>
internal static class Hostile
{
    public const string Formula = "=1+1";

    /// <summary>The strongest first.</summary>
    public static string[] Names { get; } =
    ["<b>x</b>", "</script><img src=x onerror=alert(1)>", Formula, "<!-- \"it's\" $HOME, &amp;", new('W', 70)];

    public static string Csv()
    {
        static string Cell(string item) =>
            $"\"{Names[item[^1] - '0'].Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
        var votes = new Votes(seed: 1, 16, 8, 4, 2, 1);
        (string, string) NextCells()
        {
            var (winner, loser) = votes.Next();
            return (Cell(winner), Cell(loser));
        }

        return Votes.Csv(5000, NextCells);
    }

    public static async Task AssertStayText(Tab tab)
    {
        await tab.SeesRanked(Names);
        await tab.Sees("#graph svg", Names[0]);
        await tab.Sees("#frequencies", Names[1]);
        Assert.Equal(0, await tab["body b, body img"].CountAsync());
        foreach (var button in (string[])["Download draws", "Download leaderboard"])
        {
            var csv = await tab.Download(button);
            Assert.Contains("'" + Formula, csv, StringComparison.Ordinal);
            Assert.DoesNotMatch("(?m)(^|,)\"?=", csv);
        }
    }

    /// <summary>Even markup that got into the page could neither run nor call out.</summary>
    public static async Task AssertPolicyHolds(Tab tab, NodeProcess elsewhere)
    {
        var refused = await tab.Page.EvaluateAsync<string[]>(
            """
            async url => {
              const refused = new Set();
              const all = new Promise(done => addEventListener("securitypolicyviolation", event => {
                refused.add(event.effectiveDirective);
                if (refused.size === 5) done();
              }));
              try { document.createElement("div").innerHTML = "<b>"; } catch {}
              const script = document.createElement("script");
              const policy = trustedTypes.createPolicy("any", { createScript: text => text });
              script.text = policy.createScript("window.ran = true");
              const style = Object.assign(document.createElement("style"), { textContent: "* { color: red }" });
              const image = Object.assign(new Image(), { src: url });
              document.body.append(script, style, image);
              fetch(url).catch(() => {});
              await Promise.race([all, new Promise(done => setTimeout(done, 60000))]);
              return [...refused].sort();
            }
            """,
            elsewhere.Url.Replace("127.0.0.1", "localhost", StringComparison.Ordinal) + "/healthz"
        );
        Assert.Equal(
            ["connect-src", "img-src", "require-trusted-types-for", "script-src-elem", "style-src-elem"],
            refused
        );
    }
}
