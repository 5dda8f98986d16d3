using DistributedSampler.Actors.Storage;
using DistributedSampler.Contracts;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Polls;
using DistributedSampler.Node.Application.Runs;
using DistributedSampler.Node.Application.Runs.Asking;

namespace DistributedSampler.Node.Application.Polls;

/// <summary>Checks a request for a poll, and starts it. The request has no seed: whoever knows it can steer the draw.</summary>
internal sealed class PollStarter(RunGateway runs, RunStarter starter)
{
    /// <summary>Every voter's phone gets the texts of its questions at once.</summary>
    private const int LongestText = 10_000;

    public Task<RunView> Start(StartPoll request, string? key)
    {
        var items = AskingStart.ItemsOf(request.Items, "A poll");
        var questions = request.QuestionsPerVoter ?? PollSettings.UsualQuestions(items.Count);
        var settings = new PollSettings(items.Count, request.Winners ?? 1, questions, PollSeed.Random());
        string[] texts = [.. items.Texts.Select(text => text ?? "")];
        if ((settings.FindProblem() ?? FindLongText(texts)) is { } problem)
            throw problem.ToException();

        var pictures = PicturesOf(request.Items!);
        var timeout = AskingStart.CheckTimeout(request.Timeout) ?? AskingStart.DefaultTimeoutSeconds;
        var spec = RunSpec.OfPoll(
            settings,
            timeout,
            VoteTokens.NewSecret(),
            [.. pictures.Select(picture => picture.Item)]
        );
        var store = new SqlAskingStore(runs.Store);

        bool HasSameItems(string id) =>
            runs.Store.ReadNames(id).SequenceEqual(items.Names)
            && store.ReadTexts(id).SequenceEqual(texts)
            && PictureRows.Read(runs.Store.Database, id).All(stored => pictures.Exists(stored.IsLike));

        return starter.Create(
            spec,
            request.Name,
            key,
            named => store.Create(named, items.Names, texts, pictures),
            HasSameItems
        );
    }

    private static Fault? FindLongText(string[] texts)
    {
        var item = Array.FindIndex(texts, text => text.Length > LongestText);
        if (item < 0)
            return null;
        var cause = $"its text has {texts[item].Length:N0} characters, and a poll's limit is {LongestText:N0}.";
        return new Fault(cause, "Shorten it.") { Place = $"Item {item + 1:N0}" };
    }

    private static List<Picture> PicturesOf(ItemEntry[] entries) =>
        [
            .. entries
                .Index()
                .Where(entry => entry.Item.Picture is not null)
                .Select(entry => Pictures.Read(entry.Index, entry.Item.Picture!)),
        ];
}
