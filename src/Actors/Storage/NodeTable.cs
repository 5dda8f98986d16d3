using System.Data.Common;
using Dapper;

namespace DistributedSampler.Actors.Storage;

/// <summary>A node that wrote to the store in the last few seconds.</summary>
/// <param name="Address">Its host and port in the cluster.</param>
/// <param name="Members">The size of its cluster; 0 while it waits to join one.</param>
internal sealed record LiveNode(string Address, long Members);

/// <summary>A run that moved while it was running.</summary>
internal sealed record Takeover(long At, string Run, string From, string To);

/// <summary>
/// What nodes tell each other through the store, which they may reach when they cannot reach one another.
/// </summary>
internal sealed class NodeTable(Database database)
{
    private const int LiveMilliseconds = 4000;
    private const int TakeoversKept = 100;

    /// <summary>Records this node as alive, and returns the others that are.</summary>
    public IReadOnlyList<LiveNode> Beat(string name, LiveNode self)
    {
        // A node that starts on a full disk must still get into a cluster, where runs can be deleted.
        return self.Members == 0 ? database.WriteEvenIfFull(Record) : database.Write(Record);

        List<LiveNode> Record(DbConnection connection)
        {
            var upsert = $"""
                INSERT INTO nodes VALUES (@name, @Address, @Members, {database.Now})
                ON CONFLICT (name) DO UPDATE
                SET address = excluded.address, members = excluded.members, beat = excluded.beat
                """;
            connection.Execute(
                upsert,
                new
                {
                    name,
                    self.Address,
                    self.Members,
                }
            );

            var liveSince = $"{database.Now} - {LiveMilliseconds}";
            var select = $"SELECT address, members FROM nodes WHERE name <> @name AND beat > {liveSince}";
            return connection.Query<LiveNode>(select, new { name }).AsList();
        }
    }

    /// <summary>The addresses of the nodes that wrote in the last so many milliseconds.</summary>
    public IReadOnlyList<string> HeardWithin(int milliseconds)
    {
        var select = $"SELECT address FROM nodes WHERE beat > {database.Now} - {milliseconds}";
        return database.Read(connection => connection.Query<string>(select).AsList());
    }

    public void Remove(string name) =>
        database.Write(connection => connection.Execute("DELETE FROM nodes WHERE name = @name", new { name }));

    public IReadOnlyList<Takeover> RecentTakeovers(int limit)
    {
        const string Select = "SELECT at, run, from_node, to_node FROM takeovers ORDER BY at DESC LIMIT @limit";
        var rows = database.Read(connection =>
            connection.Query<(long At, string Run, string From, string To)>(Select, new { limit })
        );
        return [.. rows.Select(row => new Takeover(row.At, row.Run, row.From, row.To))];
    }

    public void ForgetOldRows() =>
        database.Write(connection =>
            connection.Execute(
                $"""
                DELETE FROM nodes WHERE beat < {database.Now} - {TimeSpan.FromHours(1).TotalMilliseconds};
                DELETE FROM takeovers
                WHERE at < (SELECT at FROM takeovers ORDER BY at DESC LIMIT 1 OFFSET {TakeoversKept})
                """
            )
        );
}
