//! Many jobs of one kind, shared out over a worker for each core, with progress and Stop.

use std::cell::{Ref, RefCell};
use std::collections::VecDeque;
use std::rc::{Rc, Weak};

use gloo_timers::callback::Timeout;
use yew::prelude::*;

use crate::ui::browser::window;
use crate::ui::format;
use crate::ui::state::Tone;
use crate::ui::widgets::{Button, Icon, meter};
use crate::worker::{Job, JobEvent, Worker};

/// Results can come faster than is worth drawing.
const REDRAW_MS: u32 = 120;

/// Has a worker do the job with this number, and calls back with its result.
type Dispatch<T> = Rc<dyn Fn(&Worker, usize, Callback<Result<T, String>>)>;

pub(super) struct Batch<T>(Rc<RefCell<Progress<T>>>);

struct Progress<T> {
    dispatch: Option<Dispatch<T>>,
    results: Vec<Option<T>>,
    waiting: VecDeque<usize>,
    /// A worker is dropped, which ends it, when no job is left for it.
    workers: Vec<Option<Worker>>,
    error: Option<String>,
    /// Counts the changes that have been drawn.
    version: u32,
    redraw: Callback<()>,
    next_redraw: Option<Timeout>,
}

impl<T> Clone for Batch<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> Default for Batch<T> {
    fn default() -> Self {
        Self(Rc::new(RefCell::new(Progress {
            dispatch: None,
            results: Vec::new(),
            waiting: VecDeque::new(),
            workers: Vec::new(),
            error: None,
            version: 0,
            redraw: Callback::noop(),
            next_redraw: None,
        })))
    }
}

/// Draws the component again as `batch` fills in, and stops the batch when the component ends.
#[hook]
pub(super) fn use_batch<T>(batch: &Batch<T>)
where
    T: 'static,
{
    let redraw = use_force_update();
    let batch = batch.clone();
    batch.0.borrow_mut().redraw = Callback::from(move |()| redraw.force_update());
    use_effect_with((), move |()| move || batch.stop());
}

impl<T: 'static> Batch<T> {
    /// Forgets all results, and readies `count` jobs for [`Self::go_on`].
    pub fn prepare<J>(&self, count: usize, job: impl Fn(usize) -> Result<J, String> + 'static)
    where
        J: Job<Output = Result<T, String>>,
    {
        let dispatch = move |worker: &Worker, index, done: Callback<_>| match job(index) {
            Ok(job) => worker.run(&job, move |event| match event {
                JobEvent::Done(result) => done.emit(result),
                JobEvent::Failed(cause) => done.emit(Err(format!("a worker crashed ({cause})"))),
                JobEvent::Progress(_) => {}
            }),
            Err(cause) => wasm_bindgen_futures::spawn_local(async move { done.emit(Err(cause)) }),
        };
        let mut progress = self.0.borrow_mut();
        progress.dispatch = Some(Rc::new(dispatch));
        progress.error = None;
        progress.results = (0..count).map(|_| None).collect();
        drop(progress);
        self.stop();
    }

    /// Takes the results of an earlier run of the same jobs.
    pub fn restore(&self, results: Vec<Option<T>>) {
        if results.len() == self.results().len() {
            self.0.borrow_mut().results = results;
        }
    }

    /// Works on every job that has no result yet.
    pub fn go_on(&self) {
        let mut progress = self.0.borrow_mut();
        progress.waiting =
            (0..progress.results.len()).filter(|&job| progress.results[job].is_none()).collect();
        let cores = (window().navigator().hardware_concurrency() as usize).max(1);
        let workers = cores.min(progress.waiting.len());
        (progress.workers, progress.error) = ((0..workers).map(|_| Some(Worker::default())).collect(), None);
        drop(progress);
        (0..workers).for_each(|worker| self.feed(worker));
        self.draw_now();
    }

    pub fn stop(&self) {
        self.0.borrow_mut().workers.clear();
        self.draw_now();
    }

    fn feed(&self, worker: usize) {
        let progress = &mut *self.0.borrow_mut();
        let (Some(slot), Some(dispatch)) = (progress.workers.get_mut(worker), &progress.dispatch) else {
            return;
        };
        match (&slot, progress.waiting.pop_front()) {
            (Some(idle), Some(job)) => {
                let batch = Rc::downgrade(&self.0);
                dispatch(idle, job, Callback::from(move |result| Self::take(&batch, worker, job, result)));
            }
            _ => *slot = None,
        }
    }

    /// One job's error does not hold up the others.
    fn take(weak: &Weak<RefCell<Progress<T>>>, worker: usize, job: usize, result: Result<T, String>) {
        let Some(batch) = weak.upgrade().map(Self) else { return };
        match result {
            Ok(result) => batch.0.borrow_mut().results[job] = Some(result),
            Err(cause) => batch.0.borrow_mut().error = Some(cause),
        }
        batch.feed(worker);
        if batch.is_running() {
            let weak = weak.clone();
            let draw = move || weak.upgrade().map(Self).iter().for_each(Self::draw_now);
            batch.0.borrow_mut().next_redraw.get_or_insert_with(|| Timeout::new(REDRAW_MS, draw));
        } else {
            batch.draw_now();
        }
    }

    fn draw_now(&self) {
        let mut progress = self.0.borrow_mut();
        (progress.version, progress.next_redraw) = (progress.version + 1, None);
        let redraw = progress.redraw.clone();
        drop(progress);
        redraw.emit(());
    }

    /// Changes whenever there is something new to draw.
    pub fn version(&self) -> u32 {
        self.0.borrow().version
    }

    pub fn results(&self) -> Ref<'_, [Option<T>]> {
        Ref::map(self.0.borrow(), |progress| &progress.results[..])
    }

    pub fn done(&self) -> usize {
        self.results().iter().flatten().count()
    }

    pub fn is_running(&self) -> bool {
        self.0.borrow().workers.iter().any(Option::is_some)
    }

    /// How far it has come, with the button that stops it or lets it go on.
    pub fn view(&self, noun: &str) -> Html {
        let (done, progress) = (self.done(), self.0.borrow());
        let all = format::count(progress.results.len(), noun);
        let act = |act: fn(&Self)| {
            let batch = self.clone();
            Callback::from(move |_| act(&batch))
        };
        let (words, button) = match done {
            _ if self.is_running() => (
                format!("{done} of {all}, on {}", format::count(progress.workers.len(), "core")),
                Some(("Stop", Icon::STOP, act(Self::stop))),
            ),
            _ if done == progress.results.len() => (format!("All {all} done"), None),
            0 => (all, Some(("Run", Icon::PLAY, act(Self::go_on)))),
            _ => (format!("Stopped at {done} of {all}"), Some(("Go on", Icon::PLAY, act(Self::go_on)))),
        };
        let class = classes!((done == 0 && !self.is_running()).then_some("primary"));
        html! {
            <>
                <div class="batch row">
                    <div>
                        <p class="muted small">{ words }</p>
                        { meter(done as f64 / progress.results.len().max(1) as f64, Tone::Accent) }
                    </div>
                    if let Some((label, icon, onclick)) = button { <Button {label} {icon} {onclick} {class} /> }
                </div>
                { progress.error.as_deref().map(super::fields::refusal).unwrap_or_default() }
            </>
        }
    }
}
