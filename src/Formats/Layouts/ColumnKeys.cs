namespace DistributedSampler.Formats.Layouts;

/// <summary>Names of columns that several layouts and checks know.</summary>
internal static class ColumnKeys
{
    public static readonly WordList Counts = new("count counts n freq frequency times repeats wins ncomparisons");

    /// <summary>These may be counts, but as well something else, such as the size of an answer.</summary>
    public static readonly WordList LooseCounts = new(
        "size 0 votes nvotes numvotes votecount voters nvoters ballots num number cnt ct nn total occurrences nobs "
            + "tally len nwins numwins wincount ngames games matches comparisons quantity qty"
    );

    public static readonly WordList Weights = new("weight weights sampleweight rowweight");

    /// <summary>What tells one choice or ranking from another.</summary>
    public static readonly WordList Ids = new(
        "id chid choiceid setid rankingid obs obsid observation case caseid situation task taskid trial trialid "
            + "question questionid individual respondent respondentid subject subjectid voter voterid judge judgeid "
            + "ranker user userid ballot ballotid race raceid heat event eventid game gameid match matchid contest "
            + "contestid round season"
    );

    /// <summary>What may do so, where those above are missing or not enough.</summary>
    public static readonly WordList LooseIds = new(
        "set group groupid session sessionid participant participantid person rater raterid annotator reviewer "
            + "assessor panelist resp respid responseid poll query queryid qid prompt promptid tournament competition "
            + "stage table hand block gameno gamenumber raceno racename track year week date timestamp dataset "
            + "benchmark"
    );

    public static readonly WordList GameIds = new("gameid matchid gamepk fixtureid boutid game match gameno matchno");

    public static readonly WordList Dates = new("date gamedate matchdate datetime gameday kickoff timestamp");

    /// <summary>Whether a name says that the column numbers or dates its rows.</summary>
    public static bool IsLabel(Header header, int column)
    {
        var key = header.Keys[column];
        return key is "" or "index" or "row" or "no" or "unnamed0"
            || Ids.Has(key)
            || LooseIds.Has(key)
            || Dates.Has(key)
            || header.Words(column) is [.., "id"];
    }
}
