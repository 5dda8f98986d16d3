using DistributedSampler.Node.Tests.Servers;
using DistributedSampler.TestSupport;
using Microsoft.Playwright;

namespace DistributedSampler.Node.Tests.Browser;

/// <summary>
/// A real headless browser and a node, which the tests share. Each starts when a test first needs it, so that a missing
/// browser skips.
/// </summary>
public sealed class Chromium : IAsyncLifetime, IDisposable
{
    private static readonly string[] Offline =
    [
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
    ];

    private readonly TempFolder _state = new();
    private IPlaywright? _driver;
    private IBrowser? _browser;
    private NodeProcess? _node;

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync()
    {
        if (_browser is not null)
            await _browser.DisposeAsync();
    }

    public void Dispose()
    {
        _driver?.Dispose();
        _node?.Dispose();
        _state.Dispose();
    }

    internal async Task<NodeProcess> Node()
    {
        _node ??= NodeProcess.Launch(_state.Path, "--workers", "1");
        await _node.Ready();
        return _node;
    }

    internal async Task<Tab> NewTab(
        bool isPhone = false,
        bool isDark = false,
        bool isOffline = false,
        bool runsScripts = true
    )
    {
        var program = Environment.GetEnvironmentVariable("CHROMIUM") ?? Needs.Program("chromium");
        var patience = (float)Wait.Patience.TotalMilliseconds / 2;
        Assertions.SetDefaultExpectTimeout(patience);
        _driver ??= await Playwright.CreateAsync();
        _browser ??= await _driver.Chromium.LaunchAsync(
            new()
            {
                ExecutablePath = program,
                Args = Offline,
                Timeout = patience,
            }
        );
        var context = await _browser.NewContextAsync(
            new()
            {
                ViewportSize = new() { Width = isPhone ? 360 : 1280, Height = 800 },
                ColorScheme = isDark ? ColorScheme.Dark : ColorScheme.Light,
                Offline = isOffline,
                JavaScriptEnabled = runsScripts,
            }
        );
        context.SetDefaultTimeout(patience);
        return new Tab(await context.NewPageAsync());
    }
}

[CollectionDefinition(nameof(Chromium))]
public sealed class SharesChromium : ICollectionFixture<Chromium>;
