using System.Net;
using System.Text.Json;
using DistributedSampler.Node.Tests.Servers;
using DistributedSampler.TestSupport;

namespace DistributedSampler.Node.Tests.Service;

/// <summary>A node that the tests of a collection share, each with runs of its own.</summary>
public sealed class OneNode : IAsyncLifetime, IDisposable
{
    private readonly TempFolder _state = new();

    public OneNode() => Node = NodeProcess.Launch(_state.Path, "--workers", "1", "--log-format", "json");

    internal NodeProcess Node { get; }

    public Task InitializeAsync() => Node.Ready();

    public Task DisposeAsync() => Task.CompletedTask;

    public void Dispose()
    {
        Node.Dispose();
        _state.Dispose();
    }

    /// <summary>
    /// Asserts that an answer is problem details with this status, whose detail holds each of the texts.
    /// </summary>
    internal static async Task AssertProblem(HttpResponseMessage response, HttpStatusCode status, params string[] texts)
    {
        var body = await response.Content.ReadAsStringAsync();
        Assert.True(response.StatusCode == status, $"{response.StatusCode}: {body}");
        Assert.Equal("application/problem+json", response.Content.Headers.ContentType?.MediaType);
        var problem = JsonElement.Parse(body);
        Assert.Equal((int)status, problem.Whole("status"));
        Assert.All(texts, text => Assert.Contains(text, problem.Text("detail"), StringComparison.Ordinal));
    }
}

[CollectionDefinition(nameof(OneNode))]
public sealed class SharesOneNode : ICollectionFixture<OneNode>;
