using System.Net;
using Dapper;
using DistributedSampler.Actors.Storage;
using DistributedSampler.Core;
using DistributedSampler.Node.Tests.Servers;
using Npgsql;

namespace DistributedSampler.Node.Tests.Storage;

/// <summary>
/// PostgreSQL as providers and operators have it: its URLs, its failovers, and databases that are shared.
/// </summary>
public sealed class PostgresTests
{
    private const string Login = $"postgres:{PostgresServer.Password}";

    [Theory]
    [InlineData("postgresql://me:p%40ss@a.example/db", "a.example:5432/db", "p@ss")]
    [InlineData("postgres://me:p@ss#1@a.example:6543/db?supa=base-pooler.x", "a.example:6543/db", "p@ss#1")]
    [InlineData("postgres://me@a:1,[::1]:2,c/db?target_session_attrs=primary", "a:1,[::1]:2,c:5432/db", null)]
    [InlineData("postgres:///db?host=a,b&port=7&user=me&password=x%26y", "a:7,b:7/db", "x&y")]
    [InlineData("postgres://me:x@/db?host=/cloudsql/project:region:name", "/cloudsql/project:region:name:5432/db", "x")]
    [InlineData("jdbc:postgresql://a:1/db?user=me&password=x&ssl=true", "a:1/db", "x")]
    public void A_URL_is_read_as_libpq_reads_it(string url, string described, string? password)
    {
        using var database = Database.At(url);
        var settings = new NpgsqlConnectionStringBuilder(database.ConnectionString);
        Assert.Equal(
            ("postgres://" + described, "me", password),
            (database.Description, settings.Username, settings.Password)
        );
    }

    [Theory]
    [InlineData("postgres://me:secret@a/db?sslmod=require", "'sslmod' is not known")]
    [InlineData("postgres://me@a/db?pasword=secret", "'pasword' is not known")]
    [InlineData("postgres://me:12/secret@a/db", "percent-encoded")]
    [InlineData("postgres://me:12?secret@a/db", "percent-encoded")]
    [InlineData("postgres://me:secret/db", "percent-encoded")]
    [InlineData("postgres://me:secret@a:70000/db", "1 to 65535")]
    [InlineData("postgres://me:secret@a,b,c/db?port=1,2", "one for each host")]
    [InlineData("postgres://me:secret@a/db?sslmode=1", "verify-ca, verify-full")]
    [InlineData("postgres://me:secret@a/db?connect_timeout=soon", "seconds")]
    [InlineData("postgres://me:secret@a,b/db?target_session_attrs=standby", "written to")]
    [InlineData("postgres://me:secret@a/db?pgbouncer=true", "direct connections")]
    public void A_wrong_one_is_refused_without_its_password(string url, string cause)
    {
        var message = Assert.Throws<InvalidInputException>(() => Database.At(url)).Message;
        Assert.Contains(cause, message, StringComparison.Ordinal);
        Assert.DoesNotContain("secret", message, StringComparison.Ordinal);
    }

    [SkippableFact]
    public async Task The_parameters_reach_the_server_and_a_foreign_journal_is_left_alone()
    {
        using var postgres = new PostgresServer();
        await postgres.Start();
        var url = postgres.UrlFor();
        const string OnSocket = "SELECT (inet_server_port() IS NULL)::text";
        Assert.Equal("mine", Ask($"{url}?connect_timeout=10&application_name=mine", "SHOW application_name"));
        Assert.Equal(
            "true",
            Ask($"postgres://{Login}@/postgres?host={postgres.Sockets}&port={postgres.Port}", OnSocket)
        );
        Assert.Equal(
            "true",
            Ask($"postgres://{Login}@{Uri.EscapeDataString(postgres.Sockets)}:{postgres.Port}", OnSocket)
        );

        var options = Uri.EscapeDataString("-c work_mem=5MB -c synchronous_commit=off");
        const string Both = "SELECT current_setting('work_mem') || current_setting('synchronous_commit')";
        Assert.Equal("5MBon", Ask($"{url}?options={options}", Both));

        const string IsEncrypted = "SELECT ssl::text FROM pg_stat_ssl WHERE pid = pg_backend_pid()";
        Assert.Throws<StoreException>(() => Ask($"{url}?channel_binding=require", IsEncrypted));
        await postgres.OfferTls();
        Assert.Equal("true", Ask($"{url}?sslmode=require&channel_binding=require", IsEncrypted));
        Assert.Throws<StoreException>(() => Ask($"{url}?sslrootcert=system", IsEncrypted));

        await postgres.Execute("CREATE TABLE journal (entry TEXT)");
        Dsampler.Run("serve", "--http", "127.0.0.1:0", "--state", url).Expect(1).Says("needs: journal").Says("schema=");
        Assert.Equal(
            "journal",
            Ask(url, "SELECT string_agg(tablename, ' ') FROM pg_tables WHERE schemaname = 'public'")
        );

        // Akka's own key on the journal is what keeps two owners from writing the same entry.
        foreach (var schema in (string[])["first", "second"])
        {
            await postgres.Execute($"CREATE SCHEMA {schema}");
            Dsampler.RunLine("sample sim:complete,items=3 --count 1 --state", $"{url}?schema={schema}").Expect(0);
            var keys = $"""
                SELECT count(*)::text FROM pg_indexes
                WHERE schemaname = '{schema}' AND tablename = 'journal' AND indexdef LIKE '%UNIQUE%sequence_number%'
                """;
            Assert.Equal("1", Ask(url, keys));
        }
    }

    [SkippableFact]
    public async Task Of_several_hosts_the_one_that_takes_writes_is_used_before_and_after_a_failover()
    {
        using var first = new PostgresServer();
        using var second = new PostgresServer();
        await Task.WhenAll(first.Start(), second.Start());
        int[] ports = [ServerProcess.FreePort(), first.Port, second.Port];
        using var database = Database.At(
            $"postgres://{Login}@{string.Join(',', ports.Select(port => $"127.0.0.1:{port}"))}"
        );
        int WrittenTo()
        {
            const string Write = "CREATE TABLE IF NOT EXISTS marks (); SELECT inet_server_port()";
            var port = 0;
            _ = (StoreException?)Record.Exception(() => port = database.Write(to => to.ExecuteScalar<int>(Write)));
            return port;
        }

        await first.Configure("default_transaction_read_only", "on");
        Assert.Equal(second.Port, WrittenTo());

        await second.Configure("default_transaction_read_only", "on");
        await first.Configure("default_transaction_read_only", "off");
        await Wait.Until(() => WrittenTo() == first.Port, () => "writes to go to the new primary");
    }

    [SkippableFact]
    public async Task A_node_outlasts_a_read_only_spell_vacuums_its_journal_and_is_ready_only_if_that_takes_writes()
    {
        using var postgres = new PostgresServer();
        await postgres.Start();
        await postgres.Configure("autovacuum", "off");
        await postgres.Execute($"CREATE ROLE node LOGIN PASSWORD '{PostgresServer.Password}'");
        await postgres.Execute("CREATE DATABASE store OWNER node");
        var url = postgres.UrlFor("node", "store");
        using var node = NodeProcess.Launch(url, "--workers", "1");
        await node.Ready();
        var votes = new Votes(1, 0.5, 0.3, 0.2);
        var feed = await node.StartRun(new { seed = 1 });
        await node.Push(feed, votes.Csv(1000));

        // Sessions keep the setting that they began with.
        await postgres.Execute("ALTER DATABASE store SET default_transaction_read_only = on");
        await postgres.Execute("SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE usename = 'node'");
        await node.NotReady("read-only");
        var batch = votes.Csv(1000);
        Assert.Equal(HttpStatusCode.ServiceUnavailable, (await node.TryPush(feed, batch, "key")).StatusCode);
        await postgres.Execute("ALTER DATABASE store RESET default_transaction_read_only");
        await node.Push(feed, batch, "key");
        await node.RunWhen(feed, run => run.Number("backlog") == 0 && run.Text("paused") is null);
        votes.AssertCountedOnceIn(await node.Get($"/v1/runs/{feed}/estimate"));

        (string Break, string Mend, string Table)[] faults =
        [
            ("REVOKE INSERT ON journal FROM node", "GRANT INSERT ON journal TO node", "journal"),
            ("ALTER TABLE snapshot RENAME TO other", "ALTER TABLE other RENAME TO snapshot", "snapshot"),
            ("REVOKE INSERT ON samples FROM node", "GRANT INSERT ON samples TO node", "samples"),
        ];
        foreach (var fault in faults)
        {
            await node.Ready();
            Ask(url, fault.Break);
            await node.NotReady($"table {fault.Table}");
            Ask(url, fault.Mend);
        }

        await node.Ready();
        const string Vacuums = "SELECT (vacuum_count > 1)::text FROM pg_stat_user_tables WHERE relname = 'journal'";
        await Wait.Until(() => Ask(url, Vacuums) == "true", () => "the journal to be vacuumed again");
    }

    private static string? Ask(string url, string query)
    {
        using var database = Database.At(url);
        return database.Read(connection => connection.ExecuteScalar<string>(query));
    }
}
