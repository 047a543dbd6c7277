mod generating;
mod reading;
