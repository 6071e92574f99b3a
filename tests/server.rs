//! `yacas --server`, on loopback.

mod support;

use std::io::{BufRead, BufReader, Write};
use std::net::TcpStream;
use std::process::{Child, Command, Stdio};
use std::thread;

struct Server(Child, String);

impl Server {
    fn start(arguments: &[&str]) -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_yacas"));
        command.args(["--server", "0"]).args(arguments).stderr(Stdio::piped());
        let mut server = Self(command.spawn().unwrap(), String::new());
        let line =
            BufReader::new(server.0.stderr.as_mut().unwrap()).lines().next().unwrap().unwrap();
        server.1 = line.strip_prefix("Listening on ").unwrap().into();
        assert!(server.1.starts_with("127.0.0.1:"));
        server
    }

    fn connect(&self) -> Client {
        Client(BufReader::new(TcpStream::connect(&self.1).unwrap()))
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = (self.0.kill(), self.0.wait());
    }
}

struct Client(BufReader<TcpStream>);

impl Client {
    fn send(&mut self, line: &[u8]) {
        let _ = self.0.get_mut().write_all(&[line, b"\r\n"].concat());
    }

    /// Empty once the server has hung up.
    fn answer(&mut self) -> String {
        let mut line = String::new();
        let _ = self.0.read_line(&mut line);
        line.trim_end().into()
    }

    fn ask(&mut self, line: &str) -> String {
        self.send(line.as_bytes());
        self.answer()
    }
}

#[test]
fn ten_clients_are_served_though_one_loops_and_one_sends_rubbish() {
    // The loop outlasts the test, so nobody can have waited for it.
    let server = Server::start(&["--time-limit", "100000"]);
    let mut clients: Vec<_> = (0..10).map(|_| server.connect()).collect();
    assert_eq!(server.connect().answer(), "error: too many connections");
    clients[0].send(b"While(True) 0");
    thread::scope(|scope| {
        let (rubbish, others) = clients[1..].split_first_mut().unwrap();
        scope.spawn(|| {
            for step in 1..50u32 {
                let noise = (0..200).map(|k: u32| (k * k * step + step) as u8);
                rubbish.send(
                    &[0].into_iter().chain(noise).filter(|&byte| byte != b'\n').collect::<Vec<_>>(),
                );
                assert!(rubbish.answer().starts_with("error: "));
            }
        });
        for (own, client) in (2..).zip(others) {
            scope.spawn(move || {
                assert_eq!(client.ask("n"), "n");
                client.ask(&format!("n := {own};"));
                for k in 2..20 {
                    assert_eq!(client.ask(&format!("D(x) n*x^2 + {k}")), format!("{}*x", 2 * own));
                }
            });
        }
    });
}

#[test]
fn a_client_is_confined_and_limited() {
    let server = Server::start(&["--time-limit", "1", "--execute", "given := 5"]);
    let mut client = server.connect();
    assert_eq!(client.ask("[Echo(\"a\"); given;]"), "a\\n5");
    for call in
        ["SystemCall(\"true\")", "Load(\"Cargo.toml\")", "ToFile(\"x\") 1", "DllLoad(\"x\")"]
    {
        assert!(client.ask(call).ends_with("not allowed in secure mode"), "{call}");
    }
    assert_eq!(client.ask("While(True) 0"), "error: no result within 1s");
    assert!(client.ask("FillList(0, 10^8)").contains("memory"));
    assert_eq!(client.ask("Exit()"), "");
    let mut client = server.connect();
    assert_eq!(client.ask("1+1"), "2");
    assert!(["", "error: the line is over 1 MiB"].contains(&&*client.ask(&"1".repeat(1 << 21))));
    assert_eq!(client.ask("1+1"), "");
}

#[test]
fn a_single_user_has_all_rights_and_a_web_page_has_none() {
    let folder = support::folder_with(&[]);
    let path = folder.path().join("made");
    let write = format!("ToFile({path:?}) Write(1)");
    let mut server = Server::start(&["--single-user-server"]);
    assert_eq!(server.connect().ask(&format!("POST / HTTP/1.1\r\n\r\n{write}")), "");
    assert!(!path.exists());
    assert_eq!(server.connect().ask(&write), "True");
    assert!(server.0.wait().unwrap().success() && path.exists());

    let outside = ["--server", "0", "--single-user-server", "--bind", "0.0.0.0"];
    let (status, _, message) =
        support::run(env!("CARGO_BIN_EXE_yacas"), folder.path(), &outside, "");
    assert!(status == 2 && message.contains("only on loopback"));
}
