using System.Net;

namespace DistributedSampler.Node.Tests.Service;

/// <summary>A node without a token, and the headers that a browser adds for a page.</summary>
[Collection(nameof(OneNode))]
public sealed class OriginTests(OneNode shared)
{
    [Theory]
    [InlineData("Origin", "https://page.example")]
    [InlineData("Origin", "http://127.0.0.1:1")]
    [InlineData("Origin", "null")]
    [InlineData("Sec-Fetch-Site", "cross-site")]
    [InlineData("Host", "rebound.example")]
    public async Task A_foreign_page_cannot_start_a_run(string header, string value) =>
        await OneNode.AssertProblem(await Start(header, value), HttpStatusCode.Forbidden);

    [Fact]
    public async Task The_nodes_own_page_can() =>
        Assert.Equal(HttpStatusCode.Created, (await Start("Origin", shared.Node.Url)).StatusCode);

    private Task<HttpResponseMessage> Start(string header, string value) =>
        shared.Node.Http.SendAsync(
            new HttpRequestMessage(HttpMethod.Post, "/v1/runs")
            {
                Content = new StringContent("{}"),
                Headers = { { header, value } },
            }
        );
}
