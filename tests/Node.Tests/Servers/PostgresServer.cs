using System.Diagnostics;
using Dapper;
using DistributedSampler.Actors.Storage;
using DistributedSampler.TestSupport;

namespace DistributedSampler.Node.Tests.Servers;

/// <summary>A PostgreSQL server of one test's own, on loopback.</summary>
internal sealed class PostgresServer : IDisposable
{
    public const string Password = "pg-secret-4f1c9a";

    private const string Owner = "postgres";
    private const string Installs = "/usr/lib/postgresql";

    private readonly int _port = ServerProcess.FreePort();
    private readonly TempFolder _folder;
    private readonly ServerProcess _server;

    public PostgresServer()
    {
        var versions = Directory.Exists(Installs) ? Directory.GetDirectories(Installs) : [];
        var initdb = Needs.Program("initdb", [.. versions.Select(version => Path.Combine(version, "bin"))]);
        _folder = new TempFolder();
        var password = _folder.Write("password", Password);
        if (Environment.IsPrivilegedProcess)
            Tool.Run("chown", "-R", Owner, _folder.Path);

        string[] settings = ["--no-sync", "--locale=C", "--encoding=UTF8", "--auth=scram-sha-256"];
        var create = AsOwner(initdb, [.. settings, "--username", Owner, "--pwfile", password, _folder["data"]]);
        Dsampler.Run(create).Expect(0);

        var postgres = Path.Combine(Path.GetDirectoryName(initdb)!, "postgres");
        var serve = AsOwner(postgres, "-D", _folder["data"], "-h", "127.0.0.1", "-p", $"{_port}", "-k", "");
        _server = new ServerProcess(serve);
    }

    public string UrlFor(string user = Owner) => $"postgres://{user}:{Password}@127.0.0.1:{_port}/postgres";

    public Task Start()
    {
        _server.Start();
        return Execute("SELECT 1");
    }

    /// <summary>
    /// Ends every connection at once and without a checkpoint, so that the next start has to recover.
    /// </summary>
    public Task Crash()
    {
        _server.Signal("QUIT");
        return _server.Exited();
    }

    /// <summary>Waits for the server if it is not up yet.</summary>
    public Task Execute(string sql)
    {
        using var database = Database.At(UrlFor());
        StoreException? last = null;
        bool Succeeds()
        {
            last = (StoreException?)Record.Exception(() => database.Read(connection => connection.Execute(sql)));
            return last is null;
        }

        return Wait.Until(Succeeds, () => $"PostgreSQL: {last?.Message} {_server.Log}");
    }

    public void Dispose()
    {
        // Killed outright, it would leave its shared memory behind.
        if (_server.IsRunning)
            Crash().Wait();
        _server.Dispose();
        _folder.Dispose();
    }

    /// <summary>PostgreSQL refuses to run as root.</summary>
    private ProcessStartInfo AsOwner(string program, params string[] args)
    {
        var start = Tool.StartInfo(program, args);
        start.WorkingDirectory = _folder.Path;
        start.UserName = Environment.IsPrivilegedProcess ? Owner : "";
        return start;
    }
}
