using System.Collections.Concurrent;
using System.Text.RegularExpressions;
using Deque.AxeCore.Playwright;
using Microsoft.Playwright;

namespace DistributedSampler.Node.Tests.Browser;

/// <summary>A page that records its errors and requests, and says yes to any question.</summary>
internal sealed class Tab : IAsyncDisposable
{
    private readonly ConcurrentQueue<string> _errors = new();

    public Tab(IPage page)
    {
        Page = page;
        page.PageError += (_, error) => _errors.Enqueue(error);
        page.Request += (_, request) => Requests.Enqueue(request.Url);
        page.Dialog += (_, dialog) => dialog.AcceptAsync();
        page.Console += (_, message) =>
        {
            if (message.Type is "error" or "warning")
                _errors.Enqueue(message.Text);
        };
    }

    public IPage Page { get; }

    public ConcurrentQueue<string> Requests { get; } = new();

    public ILocator this[string selector] => Page.Locator(selector);

    public ILocator Field(string label) => Page.GetByLabel(label, new() { Exact = true });

    public ILocator Button(string name) => Page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    /// <summary>The figure of the tile with this label.</summary>
    public ILocator Tile(string label) => this[$".tiles dt:text-is('{label}') + dd"];

    public Task Sees(string selector, string text) => Assertions.Expect(this[selector]).ToContainTextAsync(text);

    public Task SeesRanked(IEnumerable<string> items) =>
        Assertions.Expect(this["#leaderboard .name"]).ToHaveTextAsync(items);

    public async Task<string> Download(string button)
    {
        var download = await Page.RunAndWaitForDownloadAsync(() => Button(button).ClickAsync());
        return await File.ReadAllTextAsync(await download.PathAsync());
    }

    /// <summary>Drops a file on the page, once it shows where to.</summary>
    public Task Drop(string name, string content) =>
        this["#drop"]
            .EvaluateAsync(
                """
                (zone, [name, content]) => {
                  const dataTransfer = new DataTransfer();
                  dataTransfer.items.add(new File([content], name));
                  zone.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
                }
                """,
                new[] { name, content }
            );

    /// <summary>Presses Tab until the control has the focus.</summary>
    public async Task TabTo(ILocator control)
    {
        Task<bool> HasFocus() => control.EvaluateAsync<bool>("control => control === document.activeElement");
        for (var presses = 0; !await HasFocus(); presses++)
        {
            Assert.True(presses < 100, $"The keyboard cannot reach {control}.");
            await Page.Keyboard.PressAsync("Tab");
        }
    }

    /// <summary>Nothing sticks out sideways, and axe finds no fault of contrast, labelling or structure.</summary>
    public async Task AssertReadable()
    {
        Assert.Equal(
            0,
            await Page.EvaluateAsync<int>("document.documentElement.scrollWidth - document.documentElement.clientWidth")
        );
        var faults = (await Page.RunAxe()).Violations.Select(fault => $"{fault.Id}: {fault.Nodes[0].Html}").ToArray();
        Assert.True(faults.Length == 0, string.Join('\n', faults));
    }

    /// <param name="refusals">
    /// A pattern for the failed requests that the test brought about, which the browser itself logs.
    /// </param>
    public void AssertNoErrors(string? refusals = null)
    {
        var unexpected = _errors
            .Where(error => refusals is null || !Regex.IsMatch(error, $"^Failed to load resource: .*({refusals})"))
            .ToArray();
        Assert.True(unexpected.Length == 0, string.Join('\n', unexpected));
    }

    public ValueTask DisposeAsync() => Page.Context.DisposeAsync();
}
