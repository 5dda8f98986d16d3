using DistributedSampler.Node.Application.Polls;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace DistributedSampler.Node.Dashboard;

/// <summary>Serves the dashboard's page and the voters', whose scripts then call the API.</summary>
internal static class DashboardRoutes
{
    public static void Map(IEndpointRouteBuilder app, bool needsToken)
    {
        Map(app, "/", new Lazy<HtmlPage>(() => HtmlPage.Dashboard(needsToken)));
        Map(app, $"/{PollLinks.PagePath}", new Lazy<HtmlPage>(HtmlPage.Voting));
    }

    private static void Map(IEndpointRouteBuilder app, string path, Lazy<HtmlPage> page) =>
        app.MapMethods(path, [HttpMethods.Get, HttpMethods.Head], (HttpResponse response) =>
                Serve(page.Value, response)
            )
            .ExcludeFromDescription();

    private static IResult Serve(HtmlPage page, HttpResponse response)
    {
        // A page cannot forbid framing itself, so this part of the policy needs the header.
        response.Headers.ContentSecurityPolicy = page.Policy + "; frame-ancestors 'none'";
        return Results.Text(page.Html, "text/html; charset=utf-8");
    }
}
