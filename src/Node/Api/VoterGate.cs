using System.Threading.RateLimiting;
using DistributedSampler.Core;
using DistributedSampler.Node.Application.Nodes;
using DistributedSampler.Node.Application.Polls;
using DistributedSampler.Node.Application.Runs;
using Microsoft.AspNetCore.Http;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace DistributedSampler.Node.Api;

/// <summary>Marks a route that the vote token of the poll in its path opens. It opens no route without this.</summary>
/// <param name="Cost">How many requests a call counts for against the rate of its address.</param>
/// <param name="OnceEnded">Not while the poll runs.</param>
internal sealed record OpenToVoters(int Cost = 1, bool OnceEnded = false);

/// <summary>Holds a request with a vote token to that token's rights and rates.</summary>
internal sealed class VoterGate(RunGateway runs, PollDirectory polls) : IDisposable
{
    public const string VoterHeader = "Voter";

    private const int LargestBody = 1 << 20;

    // A whole audience may share one address, behind a router or a proxy.
    private readonly PartitionedRateLimiter<string> _byAddress = Limiter(burst: 30_000, perSecond: 5_000);
    private readonly PartitionedRateLimiter<string> _byVoter = Limiter(burst: 300, perSecond: 20);

    public static string? VoterOf(HttpRequest request) => request.Headers[VoterHeader].FirstOrDefault();

    /// <summary>Voters are strangers, and are not given the room of a judge's batch.</summary>
    public static int BodyLimit(HttpRequest request) =>
        request.HttpContext.Items.ContainsKey(typeof(VoterGate)) ? LargestBody : Protocol.LargestBody;

    /// <summary>Returns if the request may go on. Its route must have been matched.</summary>
    public async Task Admit(HttpContext context, string token, string pollId)
    {
        if (await polls.Find(pollId) is not { } poll || !VoteTokens.Opens(token, poll.Spec))
        {
            const string Wrong = "The vote token is wrong, or its poll was deleted. Ask for the link again.";
            throw new ProblemException(Status401Unauthorized, Wrong);
        }

        var route = context.GetEndpoint()?.Metadata.GetMetadata<OpenToVoters>();
        if (route is null || !pollId.Equals(context.Request.RouteValues["id"]))
            throw new ProblemException(
                Status403Forbidden,
                "A vote token opens its own poll's voting, and nothing else."
            );

        // The voter's own limit comes first, so that one who is refused uses up nothing of their neighbours' rate.
        if (VoterOf(context.Request) is { } voter)
            Spend(_byVoter, VoteTokens.VoterKeyOf(voter, pollId), 1, "This voter");
        Spend(_byAddress, $"{pollId} {context.Connection.RemoteIpAddress}", route.Cost, "This address");

        if (route.OnceEnded && (await runs.Stored(pollId)).Progress.Status == RunStatus.Running)
            throw new ProblemException(Status403Forbidden, "Voters can read this once the poll has ended.");
        context.Items[typeof(VoterGate)] = this;
    }

    public void Dispose()
    {
        _byAddress.Dispose();
        _byVoter.Dispose();
    }

    private static void Spend(PartitionedRateLimiter<string> limiter, string key, int cost, string sender)
    {
        using var lease = limiter.AttemptAcquire(key, cost);
        if (!lease.IsAcquired)
            throw new RejectedException(
                Rejection.Busy,
                $"{sender} sends requests too fast.",
                "Wait a second, and send it again."
            );
    }

    private static PartitionedRateLimiter<string> Limiter(int burst, int perSecond)
    {
        var options = new TokenBucketRateLimiterOptions
        {
            TokenLimit = burst,
            TokensPerPeriod = perSecond,
            ReplenishmentPeriod = TimeSpan.FromSeconds(1),
            AutoReplenishment = false,
        };
        return PartitionedRateLimiter.Create<string, string>(key =>
            RateLimitPartition.GetTokenBucketLimiter(key, _ => options)
        );
    }
}
